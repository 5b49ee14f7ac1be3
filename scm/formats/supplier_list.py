"""The supplier list: one row per link, two states, rules. See docs/files.md."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from scm import limits
from scm.errors import InputError
from scm.formats import delimited
from scm.formats.grid import Cell, CellReader, Listing, Sheet, find_listing, folded, heading_key
from scm.formats.numbers import UNIT, unambiguous
from scm.formats.reading import Exported, Imported, Reading, chosen_target, derived_echelons
from scm.model import FrozenMap, Input, Participant, Rule, SupplyChain
from scm.model.budget import total
from scm.model.participant import TWO_STATES
from scm.text import listing, quoted, suggestion

WHO, CUSTOMER, INPUT, IMPACT, CHANCE, COST, ECHELON = COLUMNS = (
    "Participant",
    "Supplies",
    "Input",
    "Impact",
    "Disruption probability",
    "Cost",
    "Echelon",
)
TEMPLATE: list[list[object]] = [
    list(COLUMNS[:-1]),
    ["Quartz mine", "Glassworks East", "sand", 0.8, 0.06, 40],
    ["Quartz mine", "Glassworks West", "sand", 0.6, None, None],
    ["Glassworks East", "Vaccine plant", "vials", 0.9, 0.05, 110],
    ["Glassworks West", "Vaccine plant", "vials", 0.9, 0.08, 95],
    ["Stopper maker", "Vaccine plant", "stoppers", 0.7, 0.04, 55],
    ["Power grid", "Vaccine plant", None, 0.3, 0.02, None],
    ["Vaccine plant", None, None, None, 0.01, None],
]
Figure = TypeVar("Figure", int, float)


@dataclass
class _Need:
    name: str
    impact: float
    first: Cell
    sources: list[str] = field(default_factory=list)


def read(sheets: Iterable[Sheet], name: str, reading: Reading) -> Imported:
    table = _find(sheets)
    rows, cells = list(table), CellReader(reading.decimal)
    notes = _check_columns(table, cells)
    cells.currency = "".join(re.findall(rf"[(\[](?:in )?({UNIT})[)\]]", table.heading(COST))[:1])
    others = [row[column] for row in rows for column in (IMPACT, CHANCE) if column in row]
    cells.learn_decimal_mark([row[COST] for row in rows if COST in row], others)
    names: dict[str, Cell] = {}
    for row in rows:
        if not cells.text(row[WHO]):
            cells.complain(row[WHO], "the participant is blank. Name it on each of its rows.")
        else:
            names.setdefault(folded(row[WHO].text), row[WHO])
    if not rows or len(names) > limits.PARTICIPANTS:
        raise InputError(f"The list has {len(names):,} participants, and needs from 1 to {limits.PARTICIPANTS:,}.")
    rows = [row for row in rows if row[WHO].text]
    in_percent = "%" in table.heading(CHANCE)
    chances = _agreed(cells, rows, CHANCE, [cells.probability(row[CHANCE], in_percent) for row in rows])
    costs = _agreed(cells, rows, COST, [cells.amount(row.get(COST)) for row in rows])
    given = _agreed(cells, rows, ECHELON, [cells.whole_number(row.get(ECHELON)) for row in rows])
    needs = _needs(cells, rows, names, "%" in table.heading(IMPACT))
    for column in [CHANCE, *([ECHELON] if given else [])]:
        filled = {folded(row[WHO].text) for row in rows if row[column].text or row[column].fault}
        for key in (key for key in names if key not in filled):
            cells.complain(names[key], f"{names[key].text} has no {column.lower()} on any of its rows.")
    cells.finish()

    spelled = {key: " ".join(cell.text.split()) for key, cell in names.items()}
    inputs = {
        key: tuple(
            Input(tuple(spelled[s] for s in need.sources), need.impact, need.name) for need in needs.get(key, [])
        )
        for key in names
    }
    suppliers = {spelled[key]: [s for needed in inputs[key] for s in needed.sources] for key in names}
    echelons = derived_echelons(suppliers) | {spelled[key]: echelon for key, echelon in given.items()}
    participants = [
        Participant(
            spelled[key],
            echelons[spelled[key]],
            TWO_STATES,
            Rule((total(1, -chances[key]), chances[key]), inputs[key]),
            FrozenMap({TWO_STATES[0]: costs[key]} if key in costs else {}),
        )
        for key in names
    ]
    target = chosen_target(suppliers, reading.target and spelled.get(folded(reading.target), reading.target))
    ordered = tuple(sorted(participants, key=lambda participant: participant.echelon))
    return Imported(SupplyChain(name, target, ordered, currency=cells.currency), notes)


def _find(sheets: Iterable[Sheet]) -> Listing:
    for sheet in sheets:
        if table := find_listing(sheet, (WHO, CUSTOMER, CHANCE), COLUMNS):
            return table
        if near := find_listing(sheet, (WHO,), COLUMNS):
            missing = [f'"{column}"' for column in (CUSTOMER, CHANCE) if column not in near.columns]
            if len(near.columns) > 1:
                raise InputError(
                    f"{sheet.cell(near.header_row, near.columns[WHO]).place}: the header lacks {listing(missing)}."
                )
    raise InputError(f'No row has the headings "{WHO}", "{CUSTOMER}" and "{CHANCE}", which a supplier list needs.')


def _check_columns(table: Listing, cells: CellReader) -> tuple[str, ...]:
    """Extra columns are welcome, but not one that is a slip for ours, nor cells that overflow the header."""
    header = table.sheet.rows[table.header_row]
    absent = [column for column in COLUMNS if column not in table.columns]
    extra = [cell for column, cell in header.items() if column not in table.columns.values()]
    for cell in extra:
        if meant := suggestion(heading_key(cell.text).capitalize(), absent):
            cells.complain(cell, f"the heading {quoted(cell.text)} is not known.{meant}")
    for number, row in table.sheet.rows.items():
        if number > table.header_row and not table.sheet.name and max(row) > max(header):
            cells.complain(
                row[max(row)], "this cell has no heading. Does a comma in a number or name need quotation marks?"
            )
    notes = [f"Columns that were not used: {listing([cell.text for cell in extra], 12)}."] if extra else []
    effects = {
        COST: "nothing can be bought yet",
        IMPACT: "every impact is 100%",
        INPUT: "no suppliers are alternatives",
    }
    return (
        *notes,
        *(f'There is no column "{column}", so {effects[column]}.' for column in absent if column in effects),
    )


def _agreed(
    cells: CellReader, rows: list[dict[str, Cell]], column: str, values: list[Figure | None]
) -> dict[str, Figure]:
    found: dict[str, tuple[Figure, Cell]] = {}
    for row, value in zip(rows, values, strict=True):
        if value is not None:
            first, cell = found.setdefault(folded(row[WHO].text), (value, row[column]))
            if first != value:
                problem = f"the {column.lower()} of {row[WHO].text} is {row[column].text} here, but {cell.text} before"
                cells.complain(row[column], f"{problem} ({cell.place}).")
    return {key: value for key, (value, _) in found.items()}


def _needs(
    cells: CellReader, rows: list[dict[str, Cell]], names: dict[str, Cell], in_percent: bool
) -> dict[str, list[_Need]]:
    needs: dict[str, dict[tuple[str, str], _Need]] = {}
    for row in rows:
        source, customer, name = folded(row[WHO].text), cells.text(row[CUSTOMER]), cells.text(row.get(INPUT))
        impact = cells.probability(row.get(IMPACT), in_percent)
        if not customer:
            if name:
                cells.complain(row[CUSTOMER], f"the row names the input {quoted(name)}, but not who is supplied.")
            continue
        if folded(customer) not in names:
            close = suggestion(customer, (cell.text for cell in names.values()))
            cells.complain(row[CUSTOMER], f"{quoted(customer)} has no row of its own with a probability.{close}")
        fresh = _Need(" ".join(name.split()), 1.0 if impact is None else impact, row.get(IMPACT, row[WHO]))
        need = needs.setdefault(folded(customer), {}).setdefault((folded(name), "" if name else source), fresh)
        if source in need.sources:
            cells.complain(row[WHO], f"the link from {row[WHO].text} to {customer} is listed twice.")
        elif need.impact != fresh.impact:
            cells.complain(
                fresh.first,
                f"alternatives for {quoted(name)} share one impact, but it is {fresh.impact:g} here "
                f"and {need.impact:g} before ({need.first.place}). A blank impact is 1.",
            )
        need.sources.append(source)
    return {customer: list(found.values()) for customer, found in needs.items()}


def write(chain: SupplyChain) -> Exported:
    links: dict[str, list[list[object]]] = {name: [] for name in chain.by_name}
    rules = {p.name: p.behaviour for p in chain.participants if isinstance(p.behaviour, Rule) and len(p.states) == 2}
    if unfit := [name for name in chain.by_name if name not in rules]:
        raise InputError(f"A supplier list holds only rules with two states, which {listing(unfit)} lack. Use .xlsx.")
    if len(set(map(folded, rules))) < len(rules):
        raise InputError("A supplier list cannot hold names that differ only in letter case or spacing. Use .xlsx.")
    for customer, rule in rules.items():
        for needed, label in zip(rule.inputs, input_labels(rule), strict=True):
            for source in needed.sources:
                links[source].append([customer, label, needed.impact])
    rows: list[list[object]] = [list(COLUMNS)]
    for p in chain.participants:
        cost = unambiguous(p.costs[p.states[0]]) if p.states[0] in p.costs else None
        rows += [[p.name, *link, rules[p.name].own[-1], cost, p.echelon] for link in links[p.name] or [[None] * 3]]
    lost = (
        "A supplier list does not carry the description, currency, target, "
        "scenarios, or the names of states and echelons"
    )
    return Exported(delimited.write(rows), (f"{lost}, nor any cost but that of the first state.",))


def input_labels(rule: Rule) -> list[str]:
    """Rows with the same label are alternatives, so no two inputs may share one, and only a lone supplier lacks one."""
    names = Counter(folded(needed.name) for needed in rule.inputs)
    uses = Counter(source for needed in rule.inputs for source in needed.sources)
    return [
        needed.name
        if (names[folded(needed.name)] if needed.name.strip() else sum(uses[source] for source in needed.sources)) == 1
        else f"{needed.name.strip() or 'input'} #{number}"
        for number, needed in enumerate(rule.inputs, 1)
    ]
