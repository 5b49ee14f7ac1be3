"""The layout of a whole model as an Excel workbook that can be edited by hand."""

import itertools
import re
from collections.abc import Sequence

from scm.formats.excel import CELL_CHARACTERS, Heading, Share, headings, write_sheets
from scm.formats.reading import Exported
from scm.model import Rule, SupplyChain, Table

FORMAT = 1
OTHER = "Other keys"
COLUMNS = {
    "Participants": ("Participant", "Echelon", "Kind", "Confidence", "To review", OTHER),
    "States": ("Participant", "State", "Own probability", "Cost"),
    "Links": ("Participant", "Supplier", "Input number", "Input name", "Impact", OTHER),
    "Echelons": ("Echelon", "Name"),
    "Scenarios": ("Scenario", "Participant", "State", "Kind"),
}
TABLE_START = "Table of"
GUIDE = (
    "Participants: one row each. Kind is rule or table.",
    "States: each participant's states, from the best to the worst. A blank cost means it cannot be bought.",
    "States: Own probability is for rules, and is the chance of that state when all is supplied.",
    "Links: for a rule, suppliers with the same input number are alternatives, and share one impact.",
    "Tables: one row for each combination of the suppliers' states, in any order.",
)


def write(chain: SupplyChain) -> Exported:
    settings = {
        "Name": chain.name,
        "Description": chain.description,
        "Currency": chain.currency,
        "Target": chain.target,
    }
    settings |= {"Confidence": chain.confidence, OTHER: chain.extras}
    sheets: dict[str, list[Sequence[object]]] = {"Model": [headings("Setting", "Value"), ["Format", FORMAT]]}
    sheets["Model"] += [[key, *re.findall(f"(?s).{{1,{CELL_CHARACTERS}}}", text)] for key, text in settings.items()]
    sheets |= {title: [headings(*columns)] for title, columns in COLUMNS.items()}
    sheets |= {"Tables": [], "Guide": [headings("How to edit this workbook"), *([line] for line in GUIDE)]}
    for p in chain.participants:
        rule = p.behaviour if isinstance(p.behaviour, Rule) else None
        sheets["Participants"].append(
            [p.name, p.echelon, "rule" if rule else "table", p.confidence, p.review, p.extras]
        )
        for index, state in enumerate(p.states):
            sheets["States"].append([p.name, state, Share(rule.own[index]) if rule else None, p.costs.get(state)])
        if isinstance(p.behaviour, Table):
            sheets["Links"] += [[p.name, supplier] for supplier in p.suppliers]
            header = headings(*(f"If {name} is" for name in p.suppliers), *(f"Chance of {s}" for s in p.states))
            labels = itertools.product(*(chain[name].states for name in p.suppliers))
            body = ([*label, *map(Share, row)] for label, row in zip(labels, p.behaviour.rows, strict=True))
            sheets["Tables"] += [[Heading(TABLE_START), p.name], header, *body, []]
        for number, needed in enumerate(rule.inputs if rule else (), 1):
            sheets["Links"] += [
                [p.name, s, number, needed.name, Share(needed.impact), needed.extras] for s in needed.sources
            ]
    sheets["Echelons"] += list(enumerate(chain.echelon_names, 1))
    for scenario in chain.scenarios:
        kinds = (("intervention", scenario.plan), ("shock", scenario.shocks))
        rows = [[scenario.name, name, state, kind] for kind, plan in kinds for name, state in plan.items()]
        sheets["Scenarios"] += rows or [[scenario.name]]
    return Exported(write_sheets(sheets))
