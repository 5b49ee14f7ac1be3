"""The table of options on the Measures tab, as rows of text."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.durations import parse_days
from scm.formats.cells.numbers import as_percent, parse_amount, unambiguous
from scm.formats.lists.survey import Takes
from scm.formats.lists.values.options import completed
from scm.formats.typed.grid import Rows
from scm.model import SupplyChain
from scm.model.edits.measures import update_level
from scm.model.edits.options import Option, options_of, with_option, without_option
from scm.model.edits.references import renamed
from scm.text import plain_number

OPTION_HEADINGS = ("Option", "Kind", "Applies to", "Input", "Supplier", "Days", "Effect", "One-off cost", "Yearly cost")


def _row(option: Option) -> list[str]:
    figures = (
        (option.days, plain_number),
        (option.effect, as_percent),
        (option.cost, unambiguous),
        (option.yearly, unambiguous),
    )
    return [option.name, *option.aim, *("" if value is None else write(value) for value, write in figures)]


def option_rows(chain: SupplyChain) -> Rows:
    return list(map(_row, options_of(chain).values()))


def _refuse(role: str, takes: Takes, question: str, proposed: str, options: Sequence[str]) -> Any:
    raise InputError(f"{question} Fill that in.")


def _read(chain: SupplyChain, row: Sequence[str], decimal: str | None) -> Option:
    name, kind, who, needed, source, days, effect, cost, yearly = (text.strip() for text in row)
    if not name or not (cost or yearly):
        raise InputError("It needs a name and a cost.")
    once, each_year = (parse_amount(text or "0", chain.currency, decimal) for text in (cost, yearly))
    figures = parse_days(days) if days else None, parse_percent(effect) if effect else None
    return completed(chain, Option(name, kind, who, needed, source, *figures, once, each_year or None), _refuse)


def with_option_rows(
    chain: SupplyChain, rows: Sequence[tuple[int | None, Sequence[str]]], decimal: str | None
) -> SupplyChain:
    """Each row comes with its place among `option_rows`, or None if it is new. All are applied, or none."""
    before, problems = list(options_of(chain).items()), []
    typed = {place: row for place, row in rows if place is not None and any(row)}
    added, edited = [row for place, row in rows if place is None and any(row)], chain
    for place, (key, old) in enumerate(before):
        try:
            if place in typed and list(typed[place]) == _row(old):
                continue
            if place in typed and (new := _read(chain, typed[place], decimal)).aim == old.aim:
                edited = _changed(edited, *key, new)
            else:
                edited = without_option(edited, *key)
                added += [typed[place]] if place in typed else []
        except InputError as error:
            problems.append(f"{old.name}: {' '.join(error.problems)}")
    for row in added:
        try:
            edited = with_option(edited, _read(edited, row, decimal))[0]
        except InputError as error:
            problems.append(f"{row[0] or 'A new row'}: {' '.join(error.problems)}")
    if problems:
        raise InputError(*problems)
    return edited


def _changed(chain: SupplyChain, measure: str, level: str, option: Option) -> SupplyChain:
    is_alone = len(chain.states_of(measure)) == 1
    is_same = is_alone or option.name == chain.measure_by_name[measure].title_of(level)
    new = option.level(level if is_same else option.name, chain.timed)
    figures = {key: value for key, value in asdict(new).items() if key in ("name", "cost", "yearly", new.effect)}
    chain = update_level(chain, measure, level, **figures)
    return renamed(chain, measure, option.name) if is_alone and option.name != measure else chain
