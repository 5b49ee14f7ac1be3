"""Adding hazards, outage records, options and settings to a model, whether it was just read or is open already."""

import contextlib
import json
import math
import re
import statistics
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.numbers import parse_amount
from scm.formats.cells.units import named_unit
from scm.formats.lists.choices import MOST_DETAILS, Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import settings
from scm.formats.lists.header.content import Sort
from scm.formats.lists.header.sheet_selection import Selection
from scm.formats.lists.survey import Question, Takes
from scm.formats.lists.values import amounts, options, register
from scm.formats.lists.values.directory import Directory
from scm.formats.lists.values.prices import option_prices
from scm.formats.lists.values.records import Log
from scm.formats.reading import Imported
from scm.messages import Message, as_messages
from scm.model import FrozenMap, SupplyChain
from scm.model.chain import LEFT_OUT
from scm.model.edits.appraisal import PROPOSED_DISCOUNT, PROPOSED_YEARS
from scm.model.edits.hazards import places
from scm.model.edits.options import Options, without_option
from scm.model.origin import APPRAISAL, DEFAULTED, Origin
from scm.text import counted, percent, plain_number, quoted

TELLING = re.compile("severity|impact|extent|planned|partial|scale|magnitude")
NO_LIST = (
    "There are options or outage records here, but no list of suppliers. "
    "Open them together with the list, or use them to update the open model."
)


class Additions:
    def __init__(self, selection: Selection, context: Context) -> None:
        self.selection, self.context = selection, context
        self.options, self.records, self.hazards = (
            [row for table in selection.with_role(name) for row in table.listing]
            for name in (c.OPTION, c.START, c.HITS)
        )
        self.options = [row for row in self.options if options.is_an_option(row, context)]
        self.prices = {row: option_prices(row, context) for row in self.options}

    @property
    def cost_cells(self) -> list[Cell]:
        return [price.cell for own in self.prices.values() for price in own.values() if price.cell]

    def second_sources(self, unlinked: Sequence[str]) -> set[str]:
        """Those that an option may bring in. They can have a row and no link, and are then no end product."""
        context, directory = self.context, Directory(unlinked, {}, (), self.context)
        named = [row.text(c.SOURCE) for row in self.options]
        named += [value for key, (value, _) in context.choices.filled.items() if key.endswith(":source")]
        words = (" ".join(map(row.text, (c.OPTION, c.EFFECT, c.NOTE))) for row in self.options)
        mentioned = {name for text in words for name in directory.mentioned(text)} if unlinked else set()
        spelt = (context.choices.spelling(context.aliases.get(folded(name), name)) for name in named)
        return set(map(folded, [*spelt, *mentioned])) - {""}

    def doubts_about_records(self) -> Iterator[str]:
        """A column that is not read may say that a record counts for less, as one of severities does."""
        for column in (column for table in self.selection.with_role(c.START) for column in table.unread):
            entries = list(dict.fromkeys(column.entries))
            is_telling = column.sort is Sort.PERCENT or (
                TELLING.search(column.caption.casefold()) and len(entries) <= 6
            )
            if is_telling and len(entries) > 1:
                yield (
                    f"Each of its records counts alike, though they differ under {quoted(column.heading)}, which "
                    "was not read."
                )

    def in_the_register(self, names: Collection[str], located: Mapping[str, Sequence[str]]) -> set[str]:
        """Those whom a hazard of the register hits. A cell that cannot be read is reported when the hazards are."""
        directory, found = Directory(names, located, self.selection.tables, self.context), set[str]()
        for row in self.hazards:
            with contextlib.suppress(InputError):
                found.update(map(folded, directory.several(row.text(c.HITS))))
        return found

    def log(self, names: Collection[str], located: Mapping[str, Sequence[str]]) -> Log:
        return Log(self.records, Directory(names, located, self.selection.tables, self.context), self.context)

    def applied(self, chain: SupplyChain, log: Log, costs: Mapping[Cell, float | None]) -> SupplyChain:
        context = self.context
        if self.hazards:
            chain = register.applied(chain, self.hazards, self._directory(chain), context)
        if log.tallies:
            chain = log.applied(chain, bool(self.selection.tables))
        added = Options(chain)
        options.add_all(added, self.prices, costs, self._directory(chain), context)
        changes = self._appraisal(chain, added) | self._budget(chain, added)
        if self.options or changes:
            chain = _in_the_hazards_of_their_places(added.applied(**changes), chain)
        if context.left_out:
            names = list(dict.fromkeys([*chain.options_left_out, *context.left_out]))
            chain = replace(chain, import_choices=json.dumps({LEFT_OUT: names}))
        if problems := list(dict.fromkeys(context.cells.unusable)):
            cells, them = counted(len(problems), "cell"), "them" if problems[1:] else "it"
            context.pick(
                "rows", f"{cells} cannot be used. Mend the file, or go on.", {"skip": f"Go on without {them}"}, problems
            )
            context.notes += [f"{cells} could not be used, and went unread.", *problems[:MOST_DETAILS]]
        return chain

    def _directory(self, chain: SupplyChain) -> Directory:
        return Directory([*chain.by_name, *chain.hazard_by_name], places(chain), self.selection.tables, self.context)

    def _appraisal(self, chain: SupplyChain, added: Options) -> dict[str, Any]:
        context, reading, measures = self.context, self.context.choices.reading, added.measures.values()
        takes_time = any(m.ready_months or any(level.yearly for level in m.levels) for m in measures)
        is_for_sale = bool(measures) or any(p.costs for p in chain.participants)
        is_needed = takes_time or (chain.timed and chain.greatest_loss and is_for_sale)
        if not ((is_needed and (reading.years or not chain.years)) or (reading.years and reading.discount)):
            return {}
        origins: list[Origin] = []

        def setting(name: str, takes: Takes, text: str, usual: float, write: Callable[[float], str]) -> float:
            stated = context.settings.stated.get(name)
            value, is_guess = context.setting(name, takes, text, write(stated.value if stated else usual), stated)
            if is_guess:
                origins.append(
                    Origin(APPRAISAL, f"appraisal.{name}", DEFAULTED, value, note=f"{write(usual)}, our guess")
                )
            return value  # type: ignore[no-any-return]

        years = setting("years", "years", "Over how many years do costs and losses count?", PROPOSED_YEARS, str)
        discount = setting("discount", "chance", "At what discount rate?", PROPOSED_DISCOUNT, percent)
        return {"years": years, "discount": discount, "origins": origins}

    def _budget(self, chain: SupplyChain, added: Options) -> dict[str, Any]:
        context, stated = self.context, self.context.settings.stated.get(settings.BUDGET)
        given = context.choices.default("budget", lambda text: parse_amount(text, chain.currency, "."))
        prices = [level.cost or level.yearly or 0 for measure in added.measures.values() for level in measure.levels]
        if given is not None or not (stated and chain.timed and any(prices)):
            return {} if given is None else {"budget": given}
        (value, unit), ours = stated.value, named_unit(chain.currency)
        if unit.codes and ours.codes and not unit.codes & ours.codes:
            context.notes.append(
                Message(f"the budget is not in {chain.currency}, and was not used.", stated.cell.place)
            )
            return {}
        budget = float(f"{value * 10.0 ** ((unit.scale or 0) - (ours.scale or 0)):.12g}")
        if not unit.label and value:  # With no unit, it is the reading that is nearer to what the options cost.
            budget = min(budget, value, key=lambda amount: abs(math.log(amount / statistics.fmean(prices))))
        shown = f"{plain_number(budget)} {chain.currency}".strip()
        context.notes.append(Message(f"this gives {shown} as the budget.", stated.cell.place, kind="as read"))
        text = f"What is the budget{f', in {chain.currency}' * bool(chain.currency)}?"
        context.questions.append(
            Question("setting", text, False, "amount", (plain_number(budget),), "defaults", "budget=")
        )
        return {"budget": budget}

    def onto(self, chain: SupplyChain | None) -> Imported:
        """An option takes the place of the model's option of that name."""
        if not chain:
            raise InputError(NO_LIST)
        cells, names = self.cost_cells, {folded(row.text(c.OPTION)) for row in self.options}
        self.context.cells.learn_decimal_mark(cells, ())
        amounts.ask_decimal_mark(cells, self.context)
        prices = read_money(self.context.cells, cells, [], chain.currency)[0]
        for measure in chain.measures:
            for level in (level.name for level in measure.levels if folded(measure.title_of(level.name)) in names):
                chain = without_option(chain, measure.name, level)
        log = self.log([*chain.by_name, *chain.hazard_by_name], places(chain))
        chain = self.applied(chain, log, dict(zip(cells, prices, strict=True)))
        notes = as_messages(dict.fromkeys([*self.context.notes, *self.context.cells.notes()]))
        return Imported(chain, notes, self.selection.account())


def _in_the_hazards_of_their_places(chain: SupplyChain, before: SupplyChain) -> SupplyChain:
    """A hazard that hits everyone in a place also hits a new source there."""
    hazards, located = list(chain.hazards), places(before)
    for place, people in places(chain).items():
        known, new = located.get(place, []), [name for name in people if name not in before.by_name]
        for number, hazard in enumerate(hazards) if known and new else ():
            if hazard.hits.keys() == set(known) and (len(known) > 1 or place in hazard.name):
                hazards[number] = replace(
                    hazard, hits=FrozenMap({**hazard.hits, **dict.fromkeys(new, hazard.hits[known[0]])})
                )
    return chain if hazards == list(chain.hazards) else replace(chain, hazards=tuple(hazards))
