"""A participant's inputs after an update from a list."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from scm.model.edits.shares import with_sources
from scm.model.edits.update_sides import Sides, stated
from scm.model.fields import Field, field_named, plain_fields
from scm.model.participant import Input

NAME, SHARES, *TERMS = (field_named(Input, name) for name in ("name", "shares", "spare", "delays"))


def plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def merged_inputs(
    sides: Sides, customer: str, earlier: Sequence[Input], listed: Sequence[Input], kept: Collection[str]
) -> tuple[Input, ...]:
    """Only a list with a column of inputs or shares says who can stand in for whom.

    The suppliers that are `kept` though the list lacks them stay sources of the inputs that they had.
    """
    grouped = bool(sides.listed.roles & {"input", "share"}) or sides.listed.is_partial
    claims: dict[int, list[Input]] = {index: [] for index in range(len(earlier))}
    added = []
    names = {plain(needed.name) for needed in listed}
    for needed in listed:
        if not grouped:
            found = [index for index, old in enumerate(earlier) if not set(old.sources).isdisjoint(needed.sources)]
        else:
            free = [(index, old) for index, old in enumerate(earlier) if not claims[index]]
            sharing = [(index, old) for index, old in free if not set(old.sources).isdisjoint(needed.sources)]
            found = [index for index, old in [*sharing, *free] if needed.name and plain(old.name) == plain(needed.name)]
            found += [index for index, old in sharing if not (old.name and plain(old.name) in names)]
            del found[1:]
        for index in found:
            claims[index].append(needed)
        added += [] if found else [needed]
    merged = (_merged(sides, customer, old, claims[index], kept) for index, old in enumerate(earlier))
    return (*(needed for needed in merged if needed.sources), *added)


def _merged(sides: Sides, customer: str, old: Input, claims: Sequence[Input], kept: Collection[str]) -> Input:
    sources = [source for needed in claims for source in needed.sources]
    # Alone, a supplier not yet brought in would stand for an input that is always lost.
    if claims or set(old.sources) <= set(kept):
        sources += [source for source in old.sources if source in kept]
    ordered = dict.fromkeys([*(source for source in old.sources if source in sources), *sources])

    def gives(field: Field, needed: Input) -> bool:
        # Shares that fall short of 100% lower the impact.
        by_share = field.name == "impact" and "share" in sides.listed.roles and needed.impact < 1
        return by_share or any(sides.listed.gives(field, customer, source) for source in needed.sources)

    def takes(field: Field, needed: Input, is_given: bool) -> bool:
        link = next((source for source in needed.sources if source in old.sources), old.sources[0])
        return sides.takes(field, (customer, link), stated(old, field), stated(needed, field), is_given)

    def by_source(field: Field, needed: Input, is_given: bool) -> dict[str, float | None]:
        own, listed = getattr(old, field.name), getattr(needed, field.name)
        return {
            source: listed.get(source)
            for source in needed.sources
            if own.get(source) != listed.get(source)
            and sides.takes(field, (customer, source), own.get(source), listed.get(source), is_given)
        }

    # Alternatives share their figures. Where the list gives them several impacts, the greatest is the cautious one.
    figures: dict[str, Any] = {
        field.name: max(given, key=lambda figure: figure or 0)
        for field in plain_fields(Input)
        if (given := [getattr(needed, field.name) for needed in claims if takes(field, needed, gives(field, needed))])
    }
    names = (needed.name for needed in claims if plain(needed.name) != plain(old.name) and takes(NAME, needed, True))
    # A share that was filled in for a blank is part of the list's 100%, so it is taken with the others.
    takes_shares = any(by_source(SHARES, needed, gives(SHARES, needed) or not old.shares) for needed in claims)
    shares = {s: share for needed in claims for s, share in needed.shares.items()} if takes_shares else old.shares
    merged = with_sources(replace(old, name=next(names, old.name), **figures), list(ordered), shares)
    terms = [dict(getattr(merged, field.name)) for field in TERMS]
    for field, found in zip(TERMS, terms, strict=True):
        for needed in claims:
            found |= by_source(field, needed, bool(getattr(needed, field.name)) or gives(field, needed))
    return merged.with_terms(*terms) if merged.sources[1:] else merged
