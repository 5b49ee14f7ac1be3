"""Reading a list from its sheets: for the command, which refuses an open question, and for the page, which shows it."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.sheet import Line, column_letters
from scm.formats.lists.additions import Additions
from scm.formats.lists.choices import MISSING, Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.content import Content, Sort
from scm.formats.lists.header.finding import Source
from scm.formats.lists.header.sheet_selection import Selection, explain_columns, select, together
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.supplier_list import ListReader
from scm.formats.lists.survey import UNUSED, Column, Question, ShownRow, ShownSheet, ShownTable, Survey
from scm.formats.reading import Imported, Reading
from scm.messages import Message, Remedy, Setting
from scm.model import SupplyChain
from scm.text import counted, quoted

SHOWN_ROWS, SHOWN_FAULTY_ROWS, SHOWN_COLUMNS = 12, 20, 60
SHOWN_FIGURES, MOST_OTHERS = 3, 30
# Showing a row means reading the file up to it again.
LAST_SHOWN_ROW = 25_000
# The sheets are settled first, then the columns, and then which rows count. Only then can the rows be read.
ROUNDS = 6


@dataclass(frozen=True)
class Upload:
    """An uploaded list. `exported` says whether it starts as our own export does.

    Options and outage records that come without a list are added `onto` a model.
    """

    sources: Sequence[Source]
    title: str
    notes: tuple[Message, ...] = ()
    exported: bool = False
    onto: SupplyChain | None = None


@dataclass
class _Outcome:
    selection: Selection = field(default_factory=Selection)
    questions: list[Question] = field(default_factory=list)
    problems: list[Message] = field(default_factory=list)
    found: Imported | None = None
    settled: list[Question] = field(default_factory=list)
    timed: bool = False
    skipped: tuple[Message, ...] = ()


def read(upload: Upload, reading: Reading) -> tuple[Imported, Reading]:
    """A list and the choices that read it, or one error with every problem and every choice that is needed."""
    outcome = _attempt(upload, reading, lenient=False)
    needed = [question for question in outcome.questions if question.blocks]
    if outcome.found and not needed:
        return outcome.found, reading
    if outcome.found and reading.accept:
        taken = [
            replace(question.with_proposal(), text=f"A proposal was taken. {question.text}") for question in needed
        ]
        return replace(outcome.found, notes=(*taken, *outcome.found.notes)), _with_proposals(reading, needed)
    lines = [detail for question in needed for detail in question.details]
    if needed:
        remedy = Remedy(
            "To take every proposal, add {}. Each {setting} shows one, to check or replace:", (Setting("accept"),)
        )
        lines.append(Message(f"This list needs {counted(len(needed), 'choice')}.", remedy=remedy))
        lines += [question.with_proposal() for question in needed]
    raise InputError(*lines, *outcome.problems)


def survey(upload: Upload, reading: Reading) -> Survey:
    outcome = _attempt(upload, reading, lenient=True)
    selection, problems = outcome.selection, tuple(outcome.problems)
    marked = [problem.place for problem in (*problems, *(d for q in outcome.questions for d in q.details))]
    return Survey(
        tuple(
            ShownSheet(sheet.name, selection.reads(sheet), sheet.hidden, sheet.name in selection.with_settings)
            for sheet in selection.sheets
            if sheet.name
        ),
        tuple(_shown(table, selection, marked) for table in selection.all),
        tuple(sorted(outcome.questions, key=lambda question: not question.blocks)),
        problems,
        outcome.found,
        _with_proposals(reading, outcome.questions),
        settled=tuple(outcome.settled),
        timed=outcome.timed,
        skipped=outcome.skipped,
        other_tables=tuple(
            _shown(table, selection, ()) for table in selection.found[:MOST_OTHERS] if table not in selection.all
        ),
    )


def _with_proposals(reading: Reading, questions: Sequence[Question]) -> Reading:
    for question in (question for question in questions if question.blocks):
        reading = question.answered(reading, question.proposed)
    return reading


def _attempt(upload: Upload, reading: Reading, lenient: bool) -> _Outcome:
    outcome = _Outcome()
    for _ in range(ROUNDS):
        context, outcome.selection = Context.of(reading), Selection()
        context.adds_to_timed = bool(upload.onto and upload.onto.timed)
        try:
            select(outcome.selection, upload.sources, context)
        except InputError as error:
            outcome.problems += [*error.messages, *context.choices.misfits(("sheets",))]
            return outcome
        outcome.timed = context.timed
        if not lenient and (
            misfits := context.choices.misfits(("sheets",) if context.blocked else ("sheets", "columns"))
        ):
            outcome.problems += [misfit for misfit in misfits if misfit not in outcome.problems]
        if not context.blocked:
            _read_rows(outcome, upload, context, lenient)
            outcome.settled, outcome.skipped = context.settled, tuple(dict.fromkeys(context.cells.unusable))
            break
        is_stuck = not all(question.proposed for question in context.questions if question.blocks)
        outcome.questions += [q for q in context.questions if q not in outcome.questions and (q.blocks or is_stuck)]
        if is_stuck:
            break
        reading = _with_proposals(reading, context.questions)
    return outcome


def _read_rows(outcome: _Outcome, upload: Upload, context: Context, lenient: bool) -> None:
    selection, cells, is_tentative = outcome.selection, context.cells, bool(outcome.questions)
    try:
        explain_columns(selection, context)
        if not selection.tables:
            found = Additions(selection, context).onto(upload.onto)
            cells.finish()
            outcome.found, outcome.questions = found, outcome.questions + context.questions
            return
        reader = ListReader(selection, context, upload.exported)
        asked = context.choices.reading.target or ""
        if lenient and asked and folded(context.choices.spelling(asked)) not in reader.names:
            context.notes.append(f"The list has no {quoted(asked)}, so the choice of that target was skipped.")
            asked = ""
        asked = reader.names.get(folded(context.choices.spelling(asked)), asked)
        targets = reader.targets(asked)
        if lenient or not cells.problems:
            reader.propose_merges()
            cells.finish()
            found = reader.imported(upload.title, targets, asked)
            skipped = [Message(f"A choice was skipped. {one.worded('page')}") for one in context.choices.misfits()]
            outcome.found = replace(found, notes=(*upload.notes, *found.notes, *skipped))
        if not lenient:
            # Choices about options are met only once the model is made.
            met = tuple(choice for choice in MISSING if outcome.found or choice != "fill")
            outcome.problems += [misfit for misfit in context.choices.misfits(met) if misfit not in outcome.problems]
            outcome.found = None if outcome.problems else outcome.found
        cells.finish()
    except InputError as error:
        if (
            is_tentative and not lenient and not context.choices.reading.accept
        ):  # These may only come of a proposal that is wrong.
            return
        linking = [table for table in selection.tables if table.has_links]
        outcome.problems += [*([together(linking)] if len(linking) > 1 else []), *error.messages]
    outcome.questions += context.questions


def _shown(table: Table, selection: Selection, marked: Sequence[str]) -> ShownTable:
    listing, sheet = table.listing, table.sheet
    # A column with two roles shows the first. A loss that was only offered has none.
    roles = {n: c.unnumbered(name) for name, n in reversed(list(listing.columns.items())) if name not in table.offered}
    shown = sorted({*itertools.islice(listing.headings, SHOWN_COLUMNS), *roles})
    columns = tuple(
        Column(
            column_letters(n),
            listing.headings[n].text,
            c.ROLE_OF.get(roles.get(n, ""), UNUSED),
            selection.key(table, n),
            roles.get(n) in table.guessed,
            n in listing.sifted_by or n in listing.beside.values(),
            _figures_in(table.contents.get(n)) if n not in table.set_aside else (),
        )
        for n in shown
    )
    rows = []
    for line in _shown_lines(table, marked):
        cells = [sheet.cell(line.number, n, line.values.get(n, "")) for n in shown]
        number = sheet.moved.get((line.number, min(line.values)), (line.number,))[0]
        rows.append(ShownRow(number, tuple(map(_as_shown, cells)), tuple(cell.place for cell in cells)))
    layout, given = table.layout.NAME if table.layout else "", {column.role for column in columns}
    if not table.is_list:
        layout = "options" if "option" in given else "outage records" if "start" in given else "hazards"
        given &= {"length", "depth"} if "start" in given else set()
        given |= {"rate", "length"} if layout == "outage records" else set()
    given |= {"spare"} if "headroom" in given else set()
    given |= {"share"} if "amount" in given else set()
    layout = "products with their losses" if table.is_of_products else layout
    return ShownTable(sheet.name, layout, columns, tuple(rows), frozenset(given), table.is_list)


def _figures_in(column: Content | None) -> tuple[str, ...]:
    if not column or column.sort not in (Sort.MONEY, Sort.TIME, Sort.PERCENT, Sort.RATE):
        return ()
    cells = (Cell("", value) if isinstance(value, str) else Cell("", *value) for value in column.values)
    return tuple(dict.fromkeys(filter(None, map(_as_shown, cells))))[:SHOWN_FIGURES]


def _as_shown(cell: Cell) -> str:
    if cell.shown and cell.shown.percent:
        return f"{float(cell.text) * 100:.10g}%"
    return (cell.shown and cell.shown.date) or cell.text


def _shown_lines(table: Table, marked: Sequence[str]) -> Iterator[Line]:
    numbers = {int(re.findall(r"\d+", place)[-1]) for place in marked if place.startswith(table.sheet.before_cell)}
    faulty = sorted(number for number in numbers if number <= LAST_SHOWN_ROW)[:SHOWN_FAULTY_ROWS]
    try:
        for count, line in enumerate(
            table.listing.sift(itertools.islice(table.sheet.lines(), len(table.listing.above) + 1, None))
        ):
            if count < SHOWN_ROWS or line.number in faulty:
                yield line
            elif line.number > max(faulty, default=0):
                return
    except InputError:  # The damage is among the problems already.
        return
