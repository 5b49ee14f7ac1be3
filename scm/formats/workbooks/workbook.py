"""The layout of a whole model as an Excel workbook that can be edited by hand."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from scm.errors import InputError
from scm.formats.cells.excel import CELL_CHARACTERS, Heading, Share, headings, write_sheets
from scm.formats.cells.spacing import merged_on_writing
from scm.formats.model_file.versions import in_oldest_format
from scm.formats.reading import Exported
from scm.model import Hazard, Input, Level, Measure, Participant, Rule, SupplyChain, Table
from scm.model.draft import Draft
from scm.model.fields import BY_STATE, FORMAT, Field, field_named, fields_of, plain_fields
from scm.model.kinds import CHANCE, DEPTH, DISCOUNT, FLAG, SHARE
from scm.model.origin import Origin
from scm.model.policy import FUNDED
from scm.text import listing

OTHER, CHOICES = "Other keys", "Import choices"
SHARES, SPARE, DELAYS = (field_named(Input, name) for name in ("shares", "spare", "delays"))
CUSTOMERS, PROTECTS = field_named(Measure, "customers"), field_named(Measure, "protects")


class Layout(NamedTuple):
    """A sheet: the first format that has it, the columns that say what a row is about, and the fields that follow."""

    since: int
    leading: tuple[str, ...]
    fields: tuple[Field, ...] = ()


def _columns_of(*owners: type, per: str = "") -> tuple[Field, ...]:
    fields = [f for owner in owners for f in fields_of(owner) if f.per == per and (per or f.is_plain or f.heading)]
    return tuple(sorted(fields, key=lambda field: field.since))


SHEETS = {
    "Targets": Layout(2, ("Target",)),
    "Participants": Layout(1, ("Participant", "Echelon", "Kind"), _columns_of(Participant)),
    "States": Layout(1, ("Participant", "State"), _columns_of(Rule, Participant, per=BY_STATE)),
    "Links": Layout(
        1, ("Participant", "Supplier", "Input number", "Input name"), (*_columns_of(Input), SHARES, SPARE, DELAYS)
    ),
    "Echelons": Layout(1, ("Echelon", "Name")),
    "Scenarios": Layout(1, ("Scenario", "Participant", "State", "Kind")),
    "Hazards": Layout(2, ("Hazard",), _columns_of(Hazard)),
    "Hits": Layout(2, ("Hazard", "Participant", "Chance")),
    "Measures": Layout(2, ("Measure", "Level"), _columns_of(Level, Measure)),
    "Origins": Layout(3, (), _columns_of(Origin)),
}


def columns_for(version: int, timed: bool | None = None) -> dict[str, tuple[str, ...]]:
    """The headings of each sheet, for one kind of model or for both."""
    return {
        title: (
            *(name for name in sheet.leading if not (timed and (title, name) == ("Participants", "Kind"))),
            *(f.title for f in sheet.fields if f.since <= version and (timed is None or f.applies(timed))),
        )
        for title, sheet in SHEETS.items()
        if sheet.since <= version
    }


ALL_COLUMNS = columns_for(FORMAT)
Sheets = dict[str, list[Sequence[object]]]
TABLE_START = "Table of"
GUIDE = (
    "Participants: one row each. Kind is rule or table.",
    "States: each participant's states, from the best to the worst. Leave a cost blank if it cannot be funded.",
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
    "Measures: one row each. Cuts is the chance that the measure, once funded, blocks what it works against.",
    "Measures: for several levels, repeat the name on a row for each Level. At most one level is funded.",
    "Measures: to harden a site, Against is own. Fill in Protects.",
    "Measures: for a stockpile, Against is input. Fill in Protects, and Input with an Input name from Links.",
    "Measures: for a flood wall, Against is hazard. Fill in Protects and Hazard.",
    "Measures: to make a hazard rarer, Against is hazard. Fill in Hazard, and leave Protects blank.",
    "Measures: for aid that may fail, Against is everything. Fill in Protects.",
    "Measures: for a new supplier, fill in only Cost and Opens. It is in its last state until the measure is funded.",
    "Scenarios: Participant can also be a measure, with its level as State, or a hazard, with strikes or absent.",
)
GUIDE_3 = (
    "Links: the Shares of one input add up to 100%. A supplier with a share of 0 is a standby.",
    "Measures: Cost is paid once, and Yearly cost in each of the Years on the sheet Model.",
    "Measures: for a supply agreement, fill in Opens, and the customers under For, each on a line of its own.",
    "Origins: the figures that were assumed, and how. A row lapses when its figure no longer has that Value.",
)
GUIDE_4 = (
    "Model: Budget is the one that the dashboard opens at.",
    "Measures: for one price at several sites, name each under Protects on a line of its own.",
)
TIMED_GUIDE_4 = (
    "Model: Counting must be one by one for Output lost, Spare, Starts after and Ready after.",
    "Participants and Hazards: Output lost is the share that an outage takes away. A blank is all of it.",
    "Links: Spare is the further share of the need that a supplier can deliver. A blank is 100% for a standby, else 0.",
    "Links: Starts after is the days from the start of an outage until that spare arrives.",
    "Scenarios: things that stop together have a row each, with the same days.",
    "Scenarios: for a partial stop, add a row whose Kind is depth, and whose State is the share of output lost.",
)
TIMED_GUIDE = (
    "Participants: one row each. Outages a year and Outage length go together. Leave both blank if it never stops.",
    "Participants: Spread is the lengths' standard deviation over their mean. A blank is 1, and 0 a fixed length.",
    "Participants: give every target a Loss a day, or none.",
    "States: a cost beside operational is that of keeping the participant from ever stopping.",
    "Links: suppliers with the same input number deliver one input, and share its impact and its stock.",
    "Scenarios: for a stop, Kind is stop, Participant can also be a hazard or a place, and State is its days.",
    "Hazards: one row each, with how often it strikes and for how long.",
    "Measures: fill in one of Cuts, Days (of stock that it adds) and Shortens (how much shorter outages get).",
)
NOT_TIMED = ("Participants:", "States:", "Links: for a rule", "Tables:", "Hazards:")


def write(chain: SupplyChain) -> Exported:
    if problems := list(merged_on_writing(chain)):
        raise InputError(*problems)
    version, chain = in_oldest_format(chain)
    stated = (field for field in plain_fields(Draft, version) if field.belongs_in(chain))
    settings = {"Name": chain.name} | {field.title: _cell(field, getattr(chain, field.name)) for field in stated}
    if version == 1:  # The target stands before the confidence.
        settings |= {"Target": chain.target, "Confidence": settings.pop("Confidence")}
    settings |= {OTHER: chain.extras} | ({CHOICES: chain.import_choices} if chain.import_choices else {})
    sheets: Sheets = {"Model": [headings("Setting", "Value"), ["Format", version]]}
    for key, value in settings.items():
        pieces = re.findall(f"(?s).{{1,{CELL_CHARACTERS}}}", value) if isinstance(value, str) else [value]
        sheets["Model"].append([key, *pieces])
    columns = columns_for(version, chain.timed)
    sheets |= {title: [headings(*titles)] for title, titles in columns.items()}
    for title, row in _rows(chain):
        if title in sheets:
            sheets[title].append(
                [cell for name, cell in zip(ALL_COLUMNS[title], row, strict=False) if name in columns[title]]
            )
    guide = [line for lines in (GUIDE, GUIDE_2, GUIDE_3, GUIDE_4)[:version] for line in lines]
    if chain.timed:
        guide = [*TIMED_GUIDE, *(line for line in guide if not line.startswith(NOT_TIMED))]
        guide += TIMED_GUIDE_4 if version > 3 else ()
    else:
        sheets["Tables"] = [row for p in chain.participants for row in _table(chain, p)]
    sheets["Guide"] = [headings("How to edit this workbook"), *([line] for line in guide)]
    too_long = [name for name, item in chain.names.items() if max(len(item.note), len(item.extras)) > CELL_CHARACTERS]
    notes = [f"Text about {listing(too_long)} is too long for a cell, and was cut. Use .json to keep it."]
    return Exported(write_sheets(sheets), tuple(notes) if too_long else ())


def _cell(field: Field, value: Any) -> object:
    if field in (CUSTOMERS, PROTECTS):
        return "\n".join(value or ())  # A name can contain any other separator.
    if value is None or field.kind not in (CHANCE, SHARE, DEPTH, DISCOUNT, FLAG):
        return value
    return FLAG.show(value, "") if field.kind is FLAG else Share(value)


def _row(title: str, leading: Sequence[object], *parts: object, **given: object) -> tuple[str, list[object]]:
    """Each field's cell is `given`, or else comes from the part that it belongs to, if that is among the `parts`."""
    values = (
        given.get(f.name, next((getattr(part, f.name) for part in parts if isinstance(part, f.owner)), None))
        for f in SHEETS[title].fields
    )
    return title, [*leading, *map(_cell, SHEETS[title].fields, values)]


def _rows(chain: SupplyChain) -> Iterator[tuple[str, Sequence[object]]]:
    yield from (("Targets", [name]) for name in chain.targets)
    for p in chain.participants:
        rule = p.behaviour if isinstance(p.behaviour, Rule) else None
        yield _row("Participants", [p.name, p.echelon, "rule" if rule else "table"], p)
        for index, state in enumerate(p.states):
            own, *amounts = SHEETS["States"].fields
            figures = [_cell(own, rule and rule.own[index]), *(getattr(p, f.name).get(state) for f in amounts)]
            yield "States", [p.name, state, *figures]
        for number, needed in enumerate(rule.inputs if rule else (), 1):
            for source in needed.sources:
                share = needed.shares.get(source, 0) if needed.shares else None
                terms = {"spare": needed.spare.get(source), "delays": needed.delays.get(source)}
                yield _row("Links", [p.name, source, number, needed.name], needed, shares=share, **terms)
        yield from (("Links", [p.name, supplier]) for supplier in (() if rule else p.suppliers))
    yield from (("Echelons", list(named)) for named in enumerate(chain.echelon_names, 1))
    for scenario in chain.scenarios:
        kinds = (("intervention", scenario.plan), ("shock", scenario.shocks))
        rows: list[list[object]] = [[scenario.name, *item, kind] for kind, plan in kinds for item in plan.items()]
        if stop := scenario.stop:
            rows += [[scenario.name, name, stop.days, "stop"] for name in stop.names]
            rows += [[scenario.name, stop.names[0], Share(stop.depth), "depth"]] if stop.depth < 1 else []
        yield from (("Scenarios", list(row)) for row in rows or [[scenario.name]])
    for hazard in chain.hazards:
        yield _row("Hazards", [hazard.name], hazard)
        yield from (("Hits", [hazard.name, name, Share(chance)]) for name, chance in hazard.hits.items())
    for measure in chain.measures:
        for number, level in enumerate(measure.levels):
            label = "" if level.name == FUNDED and len(measure.levels) == 1 else level.name
            # What applies to all levels stands on the first row.
            parts = (level,) if number else (level, measure)
            cuts = level.cuts if level.effect == "cuts" and not measure.opens else None
            yield _row("Measures", [measure.name, label], *parts, cuts=cuts)
    yield from (_row("Origins", [], origin) for origin in chain.origins)


def _table(chain: SupplyChain, p: Participant) -> list[Sequence[object]]:
    if not isinstance(p.behaviour, Table):
        return []
    header = headings(*(f"If {name} is" for name in p.suppliers), *(f"Chance of {s}" for s in p.states))
    labels = itertools.product(*(chain[name].states for name in p.suppliers))
    body = ([*label, *map(Share, row)] for label, row in zip(labels, p.behaviour.rows, strict=True))
    return [[Heading(TABLE_START), p.name], header, *body, []]
