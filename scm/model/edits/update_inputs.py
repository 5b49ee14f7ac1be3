"""A participant's inputs after an update from a list."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Any

from scm.model.edits.shares import with_sources
from scm.model.fields import Field, field_named, plain_fields
from scm.model.participant import Input

# Whether the list itself gives a figure of one of its inputs.
Gives = Callable[[Field, Input], bool]
SHARES, *TERMS = (field_named(Input, name) for name in ("shares", "spare", "delays"))


def plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def merged_inputs(
    earlier: Sequence[Input],
    listed: Sequence[Input],
    gives: Gives,
    grouped: bool,
    options: Collection[str],
) -> tuple[Input, ...]:
    """Only a list that is `grouped`, by a column of inputs or shares, says who can stand in for whom.

    `options` are suppliers not yet brought in. They stay sources of the inputs that they had.
    """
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
    kept = (_merged(old, claims[index], gives, options) for index, old in enumerate(earlier))
    return (*(needed for needed in kept if needed.sources), *added)


def _merged(old: Input, claims: Sequence[Input], gives: Gives, options: Collection[str]) -> Input:
    sources = [source for needed in claims for source in needed.sources]
    # Alone, a supplier not yet brought in would stand for an input that is always lost.
    if claims or set(old.sources) <= set(options):
        sources += [source for source in old.sources if source in options]
    ordered = dict.fromkeys([*(source for source in old.sources if source in sources), *sources])
    # Alternatives share their figures. Where the list gives them several impacts, the greatest is the cautious one.
    figures: dict[str, Any] = {
        field.name: max(given, key=lambda figure: figure or 0)
        for field in plain_fields(Input)
        if (given := [getattr(needed, field.name) for needed in claims if gives(field, needed)])
    }
    name = next((needed.name for needed in claims if needed.name and plain(needed.name) != plain(old.name)), old.name)
    listed = {source: share for needed in claims for source, share in needed.shares.items()}
    # A share that was filled in for a blank is part of the list's 100%, so it is taken with the others.
    shares = listed if listed or any(gives(SHARES, needed) for needed in claims) else old.shares
    merged = with_sources(replace(old, name=name, **figures), list(ordered), shares)
    spare, delays = (_terms(field, merged, claims, gives) for field in TERMS)
    return merged.with_terms(spare, delays) if merged.sources[1:] else merged


def _terms(field: Field, merged: Input, claims: Sequence[Input], gives: Gives) -> dict[str, float | None]:
    terms: dict[str, float | None] = dict(getattr(merged, field.name))
    for needed in claims:
        own = getattr(needed, field.name)
        terms |= {source: own.get(source) for source in needed.sources if source in own or gives(field, needed)}
    return terms
