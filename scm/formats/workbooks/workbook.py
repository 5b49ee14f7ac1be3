"""The layout of a whole model as an Excel workbook that can be edited by hand."""

import itertools
import re
from collections.abc import Sequence

from scm.errors import InputError
from scm.formats.cells.excel import CELL_CHARACTERS, Heading, Share, headings, write_sheets
from scm.formats.cells.spacing import merged_on_writing
from scm.formats.model_file.json_keys import FORMAT, needs_format_2
from scm.formats.reading import Exported
from scm.model import Rule, SupplyChain, Table
from scm.model.policy import FUNDED
from scm.text import listing

OTHER, CHOICES = "Other keys", "Import choices"
FORMAT_1: dict[str, tuple[str, ...]] = {
    "Participants": ("Participant", "Echelon", "Kind", "Confidence", "To review", OTHER),
    "States": ("Participant", "State", "Own probability", "Cost"),
    "Links": ("Participant", "Supplier", "Input number", "Input name", "Impact", OTHER),
    "Echelons": ("Echelon", "Name"),
    "Scenarios": ("Scenario", "Participant", "State", "Kind"),
}
# What a measure acts on. It is the same for all its levels.
AIM = ("Against", "Protects", "Input", "Hazard", "Opens")
COLUMNS = {
    1: FORMAT_1,
    2: {
        "Targets": ("Target",),
        **FORMAT_1,
        "Participants": (*FORMAT_1["Participants"], "Place", "Note"),
        "States": (*FORMAT_1["States"], "Loss"),
        "Hazards": ("Hazard", "Probability", "Note", OTHER),
        "Hits": ("Hazard", "Participant", "Chance"),
        "Measures": ("Measure", "Level", "Cost", "Cuts", *AIM, "Note", OTHER),
    },
}
Sheets = dict[str, list[Sequence[object]]]
TABLE_START = "Table of"
GUIDE = (
    "Participants: one row each. Kind is rule or table.",
    "States: each participant's states, from the best to the worst. A blank cost means it cannot be bought.",
    "States: Own probability is for rules, and is the chance of that state when all is supplied.",
    "Links: for a rule, suppliers with the same input number are alternatives, and share one impact.",
    "Tables: one row for each combination of the suppliers' states, in any order.",
)
GUIDE_2 = (
    "Targets: one row for each participant whose risk matters.",
    "States: Loss is what that state of a target costs, in the model's currency and period.",
    "States: give every target a loss for its last state, or none. A blank loss is 0.",
    "Hazards: one row each, with the probability that it strikes.",
    "Hits: one row for each participant that a hazard hits, with the chance that it is then in its last state.",
    "Measures: one row each. Cuts is the chance that the measure, once bought, blocks what it works against.",
    "Measures: for several levels, repeat the name on a row for each Level. At most one level is bought.",
    "Measures: to harden a site, Against is own. Fill in Protects.",
    "Measures: for a stockpile, Against is input. Fill in Protects, and Input with an Input name from Links.",
    "Measures: for a flood wall, Against is hazard. Fill in Protects and Hazard.",
    "Measures: to make a hazard rarer, Against is hazard. Fill in Hazard, and leave Protects blank.",
    "Measures: for aid that may fail, Against is everything. Fill in Protects.",
    "Measures: for a new supplier, fill in only Cost and Opens. It is in its last state until the measure is bought.",
    "Scenarios: Participant can also be a measure, with its level as State, or a hazard, with strikes or absent.",
)


def write(chain: SupplyChain) -> Exported:
    if problems := list(merged_on_writing(chain)):
        raise InputError(*problems)
    version = FORMAT if needs_format_2(chain) else 1
    settings = {"Name": chain.name, "Description": chain.description, "Currency": chain.currency}
    settings |= {"Target": chain.target} if version == 1 else {"Period": chain.period}
    settings |= {"Confidence": chain.confidence, OTHER: chain.extras}
    settings |= {CHOICES: chain.import_choices} if chain.import_choices else {}
    sheets: Sheets = {"Model": [headings("Setting", "Value"), ["Format", version]]}
    sheets["Model"] += [[key, *re.findall(f"(?s).{{1,{CELL_CHARACTERS}}}", text)] for key, text in settings.items()]
    sheets |= {title: [headings(*columns)] for title, columns in COLUMNS[version].items()}
    guide = GUIDE if version == 1 else GUIDE + GUIDE_2
    sheets |= {"Tables": [], "Guide": [headings("How to edit this workbook"), *([line] for line in guide)]}
    for p in chain.participants:
        rule = p.behaviour if isinstance(p.behaviour, Rule) else None
        sheets["Participants"].append(
            [p.name, p.echelon, "rule" if rule else "table", p.confidence, p.review, p.extras, p.place, p.note]
        )
        for index, state in enumerate(p.states):
            own = Share(rule.own[index]) if rule else None
            sheets["States"].append([p.name, state, own, p.costs.get(state), p.loss.get(state)])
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
    if version > 1:
        _add_policy(sheets, chain)
    too_long = [name for name, item in chain.names.items() if max(len(item.note), len(item.extras)) > CELL_CHARACTERS]
    notes = [f"Text about {listing(too_long)} is too long for a cell, and was cut. Use .json to keep it."]
    return Exported(write_sheets(sheets), tuple(notes) if too_long else ())


def _add_policy(sheets: Sheets, chain: SupplyChain) -> None:
    sheets["Targets"] += [[name] for name in chain.targets]
    for hazard in chain.hazards:
        sheets["Hazards"].append([hazard.name, Share(hazard.probability), hazard.note, hazard.extras])
        sheets["Hits"] += [[hazard.name, name, Share(chance)] for name, chance in hazard.hits.items()]
    for measure in chain.measures:
        shared = [*(getattr(measure, column.lower()) for column in AIM), measure.note, measure.extras]
        for level in measure.levels:
            label = "" if level.name == FUNDED and len(measure.levels) == 1 else level.name
            cuts = None if measure.opens else Share(level.cuts)
            sheets["Measures"].append([measure.name, label, level.cost, cuts, *shared])
            shared = []
