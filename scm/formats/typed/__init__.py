"""A model's figures as grids of text for editing, and back. Text, because number widgets misread 0,25 and 1 200.

Chances are shown in percent and so are read in percent, with or without the sign. What is valid in a grid is applied,
and each of the other cells comes back with its problem.
"""

from scm.formats.cells.by_kind import parse_percent
from scm.formats.typed.amounts import cost_grid, loss_grid, with_costs, with_losses
from scm.formats.typed.entries import entry_text, parse_entry, percent_doubt, readings
from scm.formats.typed.goals import Goal, parse_goal
from scm.formats.typed.grid import Applied, Grid, Place, Rows, abridged
from scm.formats.typed.hazards import hit_grid, place_grid, with_hits, with_places
from scm.formats.typed.inputs import input_grid, with_inputs
from scm.formats.typed.rules import with_own_chance
from scm.formats.typed.tables import conditions, with_cells

__all__ = [
    "Applied",
    "Goal",
    "Grid",
    "Place",
    "Rows",
    "abridged",
    "conditions",
    "cost_grid",
    "entry_text",
    "hit_grid",
    "input_grid",
    "loss_grid",
    "parse_entry",
    "parse_goal",
    "parse_percent",
    "percent_doubt",
    "place_grid",
    "readings",
    "with_cells",
    "with_costs",
    "with_hits",
    "with_inputs",
    "with_losses",
    "with_own_chance",
    "with_places",
]
