"""A participant's inputs after an update from a list."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from scm.model.participant import Input


def plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def merged_inputs(
    earlier: Sequence[Input],
    listed: Sequence[Input],
    impact_given: Sequence[bool],
    grouped: bool,
    options: Collection[str],
) -> tuple[Input, ...]:
    """Only a list that is `grouped`, by a column of inputs or shares, says who can stand in for whom.

    `options` are suppliers that are not open yet. They stay sources of the inputs that they had.
    """
    claims: dict[int, list[tuple[Input, bool]]] = {index: [] for index in range(len(earlier))}
    added = []
    names = {plain(needed.name) for needed in listed}
    for needed, given in zip(listed, impact_given, strict=True):
        if not grouped:
            found = [index for index, old in enumerate(earlier) if not set(old.sources).isdisjoint(needed.sources)]
        else:
            free = [(index, old) for index, old in enumerate(earlier) if not claims[index]]
            sharing = [(index, old) for index, old in free if not set(old.sources).isdisjoint(needed.sources)]
            found = [index for index, old in [*sharing, *free] if needed.name and plain(old.name) == plain(needed.name)]
            found += [index for index, old in sharing if not (old.name and plain(old.name) in names)]
            del found[1:]
        for index in found:
            claims[index].append((needed, given))
        added += [] if found else [needed]
    kept = (_merged(old, claims[index], options) for index, old in enumerate(earlier))
    return (*(needed for needed in kept if needed.sources), *added)


def _merged(old: Input, claims: Sequence[tuple[Input, bool]], options: Collection[str]) -> Input:
    sources = [source for needed, _ in claims for source in needed.sources]
    # Alone, a supplier that is not open would stand for an input that is always lost.
    if claims or set(old.sources) <= set(options):
        sources += [source for source in old.sources if source in options]
    ordered = dict.fromkeys([*(source for source in old.sources if source in sources), *sources])
    # Alternatives share one impact. Where the list gives them several, the greatest is the cautious one.
    impact = max((needed.impact for needed, given in claims if given), default=old.impact)
    name = next(
        (needed.name for needed, _ in claims if needed.name and plain(needed.name) != plain(old.name)), old.name
    )
    return replace(old, sources=tuple(ordered), impact=impact, name=name)
