"""Names that differ only by spaces. Nobody can see a stray space in a cell, so a table cannot keep such names apart."""

from collections.abc import Iterable, Iterator

from scm.formats.cells.grid import MOST_NAMED, tidied
from scm.formats.cells.sheet import Listing
from scm.model import Rule, SupplyChain
from scm.text import listing, quoted


def merged_on_reading(tables: Iterable[Listing], names: Iterable[str]) -> Iterator[str]:
    """One note, if the tables space a name in more ways than the model's `names` keep apart."""
    kept = _grouped(names)
    written = _grouped(value for table in tables for value in table.written if isinstance(value, str))
    if merged := [_listed(group) for key, group in written.items() if key in kept and len(group) > len(kept[key])]:
        more = f"; and {len(merged) - MOST_NAMED:,} more" if len(merged) > MOST_NAMED else ""
        yield (
            f"Names that differ only by spaces were read as one: {'; '.join(merged[:MOST_NAMED])}{more}. "
            "If they are different things, rename one."
        )


def merged_on_writing(chain: SupplyChain) -> Iterator[str]:
    """A problem for each group of names that would be one name once their cells are read again."""
    for kind, names in name_lists(chain):
        groups: dict[str, list[str]] = {}
        for name in dict.fromkeys(names):
            groups.setdefault(tidied(name), []).append(name)
        for group in (group for key, group in groups.items() if key and len(group) > 1):
            yield (
                f"A workbook cannot keep apart the {kind}, {_listed(group)}, which differ only by spaces or "
                "other marks that cannot be seen. Rename one, or use .json."
            )


def name_lists(chain: SupplyChain) -> Iterator[tuple[str, Iterable[str]]]:
    """Each list of names that must be told from each other, and what to call it."""
    yield "names of participants, hazards or measures", chain.names
    yield "scenarios", [scenario.name for scenario in chain.scenarios]
    for p in chain.participants:
        yield f"states of {p.name}", p.states
        if isinstance(p.behaviour, Rule):
            yield f"inputs of {p.name}", [needed.name for needed in p.behaviour.inputs]
    for measure in chain.measures:
        yield f"levels of {measure.name}", [level.name for level in measure.levels]


def _grouped(names: Iterable[str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        if key := " ".join(tidied(name).split()):
            groups.setdefault(key, []).append(name)
    return groups


def _listed(names: Iterable[str]) -> str:
    return listing([quoted(name) for name in names])
