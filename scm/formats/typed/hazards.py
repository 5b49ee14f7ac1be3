"""The grids of where participants are, and whom a hazard hits."""

from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.numbers import as_percent
from scm.formats.typed.grid import Applied, Grid, Place, Rows
from scm.model import FrozenMap, SupplyChain
from scm.model.edits.hazards import update_hazard
from scm.model.edits.participants import with_participants
from scm.text import listing, quoted


def place_grid(chain: SupplyChain) -> Grid:
    return Grid(("Participant", "Place"), [[p.name, p.place] for p in chain.downstream_order])


def with_places(chain: SupplyChain, rows: Rows) -> Applied:
    changed = (replace(chain[rows[row][0]], place=rows[row][1].strip()) for row, _ in place_grid(chain).changes(rows))
    return Applied(with_participants(chain, *changed))


def hit_grid(chain: SupplyChain, hazard: str) -> Grid:
    rows = [[name, as_percent(chance)] for name, chance in chain.hazard_by_name[hazard].hits.items()]
    return Grid(("Participant", "Chance that it is disrupted (%)"), rows, percent_from=1)


def with_hits(chain: SupplyChain, hazard: str, rows: Rows) -> Applied:
    """Apply a grid of hits. A blank removes a hit, unless a measure depends on that hit."""
    hits, faults = dict(chain.hazard_by_name[hazard].hits), dict[Place, str]()
    for row, column in hit_grid(chain, hazard).changes(rows):
        name, text = rows[row]
        if text.strip():
            try:
                hits[name] = parse_percent(text)
            except InputError as error:
                faults[row, column] = f"{hazard}, hit on {name}: {error}"
        elif guards := [quoted(m.name) for m in chain.measures if m.hazard == hazard and name in m.protects]:
            faults[row, column] = f"{name} is guarded against {hazard} by {listing(guards)}. Remove that first."
        else:
            del hits[name]
    return Applied(update_hazard(chain, hazard, hits=FrozenMap(hits)), faults)
