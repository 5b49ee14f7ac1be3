"""From a row of options to an option. What it lacks is asked for, with a proposal from its own words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scm.countries import country_of
from scm.errors import InputError
from scm.formats.cells.durations import parse_days, parse_months
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.numbers import parse_amount
from scm.formats.cells.quantities import periods_a_year
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context, plain
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.content import Sort, sort_of
from scm.formats.lists.header.option_kinds import kind_in
from scm.formats.lists.survey import Takes
from scm.formats.lists.values import option_words as words
from scm.formats.lists.values.directory import Directory
from scm.formats.lists.values.figures import Figures
from scm.formats.lists.values.prices import Price, words_in
from scm.messages import Message
from scm.model.edits.hazards import hazard_name
from scm.model.edits.options import FEWER, KINDS, SECOND, SHORTER, STOCK, Need, Option, Options
from scm.text import days_text, listing, percent, quoted, suggestion

LEFT_OUT, IN_FULL = "leave it out", "count it in full"
OWN_PRODUCT = "its own product"
FIGURES = (c.DAYS, c.SHORTENING, c.SPARE, c.EFFECT, c.DELAY, c.READY)
# The kind that each of these says that an option is of, if it is filled in.
KIND_OF = {c.DAYS: STOCK, c.SHORTENING: SHORTER, c.SPARE: SECOND, c.EFFECT: FEWER}
ANSWERED = ("kind", "applies_to", "input", "source", "days", "effect", "share", "hazard")


def add_all(
    options: Options,
    prices: Mapping[Row, Mapping[str, Price]],
    amounts: Mapping[Cell, float | None],
    directory: Directory,
    context: Context,
) -> None:
    """`prices` has each row of options, and `amounts` what their cells come to."""
    columns = {name: Figures(name, prices, context) for name in FIGURES}
    for row, own in prices.items():
        reader = _RowReader(row, columns, options, directory, context)
        try:
            if (costs := reader.costs(own, amounts)) and (option := reader.option()):
                options.add(replace(option, cost=costs[0] or 0.0, yearly=costs[1]))
                continue
        except InputError as error:
            column = reader.column if reader.column in row.table.columns else c.OPTION
            context.cells.unusable.append(
                Message(f"{reader.name or 'the option'}: {' '.join(error.problems)}", row[column].place)
            )
        if reader.name:
            context.left_out.append(reader.name)


def is_an_option(row: Row, context: Context) -> bool:
    is_bare = not any(map(row.value, (c.KIND, c.APPLIES_TO, c.EFFECT, c.SPARE)))
    if is_bare and (not row.value(c.OPTION) or is_remark(row.text(c.OPTION))):
        cell = row[next(filter(row.value, (c.OPTION, *row.table.columns)))]
        context.cells.assume(cell._replace(owner=""), "was read as a total or a remark, and left out.")
        return False
    return True


class _RowReader:
    """`column` is the one that is being read, so that an error can point at its cell."""

    def __init__(
        self, row: Row, columns: Mapping[str, Figures], options: Options, directory: Directory, context: Context
    ) -> None:
        self.row, self.columns, self.options, self.directory, self.context = row, columns, options, directory, context
        self.name, self.column, self.timed = words_in(row, c.OPTION), c.OPTION, options.chain.timed
        is_worded = sort_of(row.value(c.EFFECT)) not in (Sort.NUMBER, Sort.EMPTY) and isinstance(
            row.value(c.EFFECT), str
        )
        # What it says that it does is taken as given. Its name and its note only give proposals.
        self.described = words_in(row, c.EFFECT) if is_worded else ""
        self.note = words_in(row, c.NOTE)
        self.all_words = f"{self.described}; {self.name}; {self.note}"
        given = {role: context.choices.filled.get(plain(f"{self.name}:{role}")) for role in ANSWERED}
        self.answers = {role: answer[0] for role, answer in given.items() if answer}
        context.choices.used |= {("fill", answer[1]) for answer in given.values() if answer}

    def _ask(self, role: str, takes: Takes, text: str, proposed: str, options: Sequence[str] = ()) -> Any:
        return self.context.fill(self.name, role, takes, text, proposed, options)

    def _figure(self, name: str) -> float | None:
        return None if name == c.EFFECT and self.described else self.columns[name].of(self.row)

    def costs(
        self, prices: Mapping[str, Price], amounts: Mapping[Cell, float | None]
    ) -> tuple[float | None, float | None] | None:
        """None if one is still to come, which is not a cost of nothing."""
        if not self.name:
            raise InputError("It has no name.")
        found = {name: amounts.get(price.cell) if price.cell else None for name, price in prices.items()}
        if (yearly := found.get(c.YEARLY)) and prices[c.YEARLY].period:
            found[c.YEARLY] = float(f"{yearly * periods_a_year(prices[c.YEARLY].period):.12g}")
        for name in [name for name, amount in found.items() if amount is None] or ([c.COST] if not found else []):
            text, self.column = f"{quoted(self.name)} is left out until it has a {name.lower()}. What is it?", name
            if (typed := self._ask(c.ROLE_OF[name], "amount", text, "")) is None:
                self.context.notes.append(f"{quoted(self.name)} has no {name.lower()}, and was left out.")
                return None
            found[name] = parse_amount(typed, self.options.chain.currency, self.context.cells.decimal)
        return found.get(c.COST), found.get(c.YEARLY)

    def option(self) -> Option | None:
        if folded(self.answers.get("share", "")) == LEFT_OUT:
            self.context.notes.append(f"{quoted(self.name)} was left out, as you chose.")
            return None
        note = "; ".join(filter(None, [self.described, self.note]))
        option = self._placed(Option(self.name, self._kind(), note=note, ready=self._ready() if self.timed else None))
        if option.kind == SECOND:
            return self._with_terms(self._with_source(option))
        option = self._with_stocked_input(option) if option.kind == STOCK else option
        return self._with_days(option) if option.kind == STOCK and self.timed else self._with_effect(option)

    def _kind(self) -> str:
        """Which of its figures are filled in counts before any word, unless one column serves several kinds."""
        row, self.column = self.row, c.KIND
        named = kind_in(self.answers.get("kind", ""), row.text(c.KIND), self.described)
        filled = [
            name for name in KIND_OF if sort_of(row.value(name)) is not Sort.EMPTY and row.text(name).strip("0.%")
        ]
        is_shared = sum(name in row.table.columns for name in (c.SHORTENING, c.SPARE, c.EFFECT)) < 2
        serves_all = (
            filled
            and filled[0] != c.DAYS
            and (is_shared or (filled == [c.EFFECT] and c.SHORTENING not in row.table.columns))
        )
        if filled == [c.EFFECT] and sort_of(row.value(c.EFFECT)) is Sort.TIME and named != SECOND:
            return STOCK
        if len(filled) > 1 and named in map(KIND_OF.get, filled):
            return named
        if filled and not (serves_all and (named or filled == [c.EFFECT])):
            return KIND_OF[filled[0]]
        if kind := named or self._kind_of_size():
            return kind
        one = self.options.people.get(self.directory.exactly(row.text(c.APPLIES_TO)))
        likely = kind_in(self.name, self.note) or (SECOND if one and not one.fails_by_itself and not filled else FEWER)
        answer = self._ask("kind", "name", f"What kind of option is {quoted(self.name)}?", likely, KINDS)
        if not (kind := kind_in(answer)):
            raise InputError(f"{quoted(answer)} is no kind of option. The kinds are {listing(KINDS)}.")
        return kind

    def _kind_of_size(self) -> str:
        """A length of time alone is a stock, and beside a share it is the delay of a second source."""
        has_time = _spans(self.described) or self._figure(c.DELAY)
        has_share = words.share_in(self.described) is not None or (self.row.value(c.EFFECT) and not self.described)
        if has_time:
            return SECOND if has_share or words.times_in(self.described)["delay"] else STOCK
        return kind_in(self.row.table.caption(c.EFFECT)) if has_share else ""

    def _ready(self) -> float | None:
        if self.row.value(c.READY):
            return self._figure(c.READY)
        times = words.times_in(f"{self.described}; {self.note}")["ready"]
        if c.READY in self.row.table.columns or not times:
            return None
        if self.described and words.times_in(self.described)["ready"]:
            return parse_months(times[0])
        text = f"{quoted(self.name)} counts from the first day. If it takes {times[0]} to be ready, say so."
        return self._ask("ready", "months", text, "")  # type: ignore[no-any-return]

    def _placed(self, option: Option) -> Option:
        """With its sites or its hazard. A cell that names an input leaves the sites to that input."""
        row, self.column = self.row, c.APPLIES_TO
        text = words_in(row, c.APPLIES_TO) or (words_in(row, c.SOURCE) if option.kind != SECOND else "")
        hazard = self.directory.one(words_in(row, c.HAZARD)) if option.kind in (FEWER, SHORTER) else ""
        text = text or self._sites_in(self.described)
        if not text and not hazard and not words_in(row, c.INPUT):
            likely = self._sites_in(self.all_words) or self.options.chain.target
            text = self._ask("applies_to", "name", f"Whom does {quoted(self.name)} apply to?", likely)
        if option.kind in (STOCK, SECOND) and plain(text) in self.options.named and not self.directory.exactly(text):
            self.answers.setdefault("input", text)
            return option
        located = None if self.directory.exactly(text) else self.directory.place(text)
        of_place = (
            self.directory.exactly(hazard_name(located[0])) if located and option.kind in (FEWER, SHORTER) else ""
        )
        names = [of_place] if of_place else self.directory.several(text) if text else []
        hazards = [name for name in (*names, hazard) if name in self.options.chain.hazard_by_name]
        sites = [name for name in names if name not in hazards]
        if option.kind in (FEWER, SHORTER) and not (sites or hazards):
            sites = [name for name, one in self.options.people.items() if one.fails_by_itself]
        elif option.kind in (FEWER, SHORTER) and not hazards:
            hazards = self._only_cause(option, sites)
        return replace(option, sites=() if hazards and option.kind == SHORTER else sites, hazard="".join(hazards[:1]))

    def _only_cause(self, option: Option, sites: Sequence[str]) -> list[str]:
        """Sites with no outages of their own can only be helped against a hazard."""
        if any(self.options.people[site].fails_by_itself for site in sites):
            return []
        hazards = [h for h in self.options.chain.hazards if set(sites) <= h.hits.keys()]
        hazards = [h for h in hazards if option.kind == FEWER or h.hits.keys() == set(sites)]
        if len(hazards) == 1:
            return [hazards[0].name]
        if hazards:
            names = [hazard.name for hazard in hazards]
            text = f"Which hazard does {quoted(self.name)} work against?"
            return [self.directory.exactly(self._ask("hazard", "name", text, names[0], names)) or names[0]]
        self.context.notes.append(
            f"{quoted(self.name)} has no effect, since {listing(sites)} has no outages of its own."
        )
        return []

    def _sites_in(self, text: str) -> str:
        """Those who are mentioned, but for one who only waits to be brought in."""
        names = self.directory.mentioned(text)
        return "; ".join(
            name
            for name in names
            if self.options.bought[name] or self.options.sold[name] or name not in self.options.people
        )

    def _needs(self, option: Option) -> list[Need]:
        """What it could act on: the inputs of its sites, or else all inputs."""
        if not option.sites:
            return [need for needs in self.options.named.values() for need in needs]
        return [need for site in option.sites for need in self.options.bought[site]]

    def _input_given(self) -> str:
        self.column = c.INPUT
        return self.context.choices.spelling(self.answers.get("input") or words_in(self.row, c.INPUT))

    def _with_stocked_input(self, option: Option) -> Option:
        """A stock of the product also covers its maker's own outages, and so differs from one of an input."""
        given, needs = self._input_given(), self._needs(option)
        inputs = list(dict.fromkeys(need.name for need in needs))
        made = [*option.sites, *(need.name for site in option.sites for need in self.options.sold[site])]
        if given:
            name = _same(given, inputs)
            is_own = _same(given, made) or folded(given) == OWN_PRODUCT or words.OWN_PRODUCT.search(given.casefold())
            if (
                not name
                and not is_own
                and not (name := words.inputs_in(given, inputs)[0])
                and not words.inputs_in(given, made)[0]
            ):
                raise _no_such_input(given, inputs, option.sites)
        else:
            # Where the table has a column for the input, an empty cell does say that the product is meant.
            name = (
                "" if c.INPUT in self.row.table.columns and option.sites else self._input_in_words(option, inputs, made)
            )
        if not name and not option.sites:
            return replace(option, sites=self.options.chain.targets)
        return replace(option, needs=self._all_having(name, needs, option))

    def _input_in_words(self, option: Option, inputs: Sequence[str], made: Sequence[str]) -> str:
        text = f"{self.all_words}; {self.row.text(c.KIND)}"
        name, is_whole = words.inputs_in(text, inputs, option.sites)
        is_own = words.OWN_PRODUCT.search(text.casefold()) or (
            words.inputs_in(text, made, option.sites)[1] and not is_whole
        )
        if name and is_whole and not (is_own and not words.OWN_PRODUCT.search(name.casefold())):
            return name
        if not name:
            if inputs and not is_own and not set(option.sites) <= set(self.options.chain.targets):
                self.context.notes.append(
                    f"{quoted(self.name)} was taken as a stock of {listing(option.sites)}'s own product, not of "
                    "an input."
                )
            return ""
        question = f"What does {listing(option.sites) or 'it'} stock under {quoted(self.name)}?"
        return _same(
            self._ask("input", "name", question, OWN_PRODUCT if is_own else name, [*inputs, OWN_PRODUCT]), inputs
        )

    def _all_having(self, name: str, needs: Sequence[Need], option: Option) -> list[Need]:
        found = [need for need in needs if name and plain(need.name) == plain(name)]
        if name and (others := [site for site in option.sites if site not in {need.customer for need in found}]):
            self.context.notes.append(
                f"{quoted(self.name)} does not act at {listing(others)}, which has no input {quoted(name)}."
            )
        return found

    def _with_days(self, option: Option) -> Option:
        self.column = c.DAYS
        if "days" not in self.answers and (days := self._figure(c.DAYS) or self._days_as_effect()) is not None:
            return replace(option, days=days)
        if "days" not in self.answers and (effect := self._figure(c.EFFECT)):
            return replace(option, effect=effect)
        # A number of years is more often the term of a contract.
        named = [span for span in _spans(self.name) if not re.search("year|yr", span)]
        is_plain = len(named) == 1 and not re.search(r"\b(?:from|to|contract|within)\b", self.name.casefold())
        if "days" not in self.answers and is_plain:
            return replace(option, days=parse_days(named[0]))
        proposed = [*_spans(self.described), *_spans(self.note), *named, "60 days"][0]
        days = self._ask("days", "days", f"How many days of stock does {quoted(self.name)} add?", proposed)
        self.options.assumed[self.name] = f"{days_text(days)}, as answered on import"
        return replace(option, days=days)

    def _days_as_effect(self) -> float | None:
        if len(spans := _spans(self.described)) == 1:
            return parse_days(spans[0])
        value = self.row.value(c.EFFECT)
        is_bare = sort_of(value) is Sort.NUMBER and float(self.row.text(c.EFFECT).replace(",", ".")) > 1
        return (
            float(self.row.text(c.EFFECT).replace(",", "."))
            if is_bare and c.DAYS not in self.row.table.columns
            else None
        )

    def _share(self, *names: str) -> float | None:
        """From the first of these columns that has one, or else from what the row says that it does."""
        given = next((share for name in names if (share := self._figure(name))), None)
        return words.share_in(self.described) if given is None else given

    def _with_effect(self, option: Option) -> Option:
        self.column = c.EFFECT
        order = (c.SHORTENING, c.EFFECT) if option.kind == SHORTER else (c.EFFECT, c.SHORTENING)
        if all(self._figure(name) for name in order):
            self.context.notes.append(
                f"An option has one effect, so {quoted(self.name)} counts only for {option.kind.lower()}."
            )
        if "effect" not in self.answers and (effect := self._share(*order, c.SPARE)) is not None:
            return replace(option, effect=effect)
        if "effect" not in self.answers and sort_of(self.row.value(c.EFFECT)) in (Sort.NUMBER, Sort.PERCENT):
            return replace(option, effect=self._figure(c.EFFECT) or 0.0)
        what = {STOCK: "of the shortages does {} cover", SHORTER: "does {} take off the length of an outage"}
        text = f"What share {what.get(option.kind, 'of the outages does {} prevent').format(quoted(self.name))}?"
        effect = self._ask("effect", "chance", text, percent(words.share_in(self.all_words) or 0.5))
        self.options.assumed[self.name] = f"{percent(effect)}, as answered on import"
        return replace(option, effect=effect)

    def _with_source(self, option: Option) -> Option:
        """It applies either to customers that need something, or to the supplier that it would stand in for."""
        bracketed = [part.strip() for found in re.findall(r"\(([^()]*)\)", self.name) for part in found.split(",")]
        given = self.answers.get("source") or words_in(self.row, c.SOURCE)
        source = self.directory.one(given) or given
        needs = self._needs_met(option, source)
        usual = {name for need in needs for name in (need.customer, *need.sources)} | {*self.options.chain.targets}
        mentioned = [
            name
            for name in self.directory.mentioned(self.all_words)
            if name not in usual and name in self.options.people
        ]
        idle = [name for name in mentioned if not self.options.sold[name]]
        likely = [*mentioned, *(part for part in bracketed if part and not country_of(part) and part[0].isupper())]
        if not source and not idle and likely:
            answer = self._ask("source", "name", f"Which supplier does {quoted(self.name)} bring in?", likely[0])
            source = self.directory.exactly(answer) or answer
        source = source or "".join(idle[:1]) or self.options.free_name(f"{self.name} (source)")
        if source in usual and self.row.value(c.SPARE):
            source = self.options.free_name(f"Further supply from {source}")
        self.column = c.SOURCE
        return replace(option, needs=needs, source=source, place=next(filter(country_of, bracketed), ""))

    def _needs_met(self, option: Option, source: str) -> list[Need]:
        given, bought = self._input_given(), self._needs(option)
        sold = [need for site in option.sites for need in self.options.sold[site]]
        inputs = list(dict.fromkeys(need.name for need in (*sold, *bought)))
        if not inputs:
            raise InputError(
                f"{listing(option.sites)} has no input and supplies nobody, so it can have no second source."
            )
        if given and not (name := _same(given, inputs) or words.inputs_in(given, inputs)[0]):
            raise _no_such_input(given, inputs, option.sites)
        name = name if given else self._input_supplied(option, inputs, bought, source)
        return (
            self._all_having(name, bought, option)
            if _same(name, [need.name for need in bought])
            else [need for need in sold if need.name == name]
        )

    def _input_supplied(self, option: Option, inputs: Sequence[str], bought: Sequence[Need], source: str) -> str:
        if material := next(
            (
                site
                for site in option.sites
                if any(
                    need.sources == (site,) and folded(need.name) == folded(site) for need in self.options.sold[site]
                )
            ),
            "",
        ):
            return _same(material, inputs)  # It stands in for all of the material's making.
        made = list(dict.fromkeys(need.name for need in self.options.sold[source] if need.name in inputs))
        if len(inputs) == 1 or len(made) == 1:
            return (made or inputs)[0]
        common = [
            name for name in inputs if {need.customer for need in bought if need.name == name} >= set(option.sites)
        ]
        name, is_whole = words.inputs_in(self.all_words, [*common, *inputs], option.sites)
        replaced = [
            need.name for who in self.directory.mentioned(self.all_words) for need in bought if who in need.sources
        ]
        if is_whole or (len(option.sites) > 1 and len(common) == 1):
            return name if is_whole else common[0]
        proposed = [*replaced, name or (common if len(option.sites) > 1 and common else inputs)[0]][0]
        answer = self._ask("input", "name", f"What would {source or quoted(self.name)} supply?", proposed, inputs)
        if not _same(answer, inputs):
            raise _no_such_input(answer, inputs, option.sites)
        return _same(answer, inputs)

    def _with_terms(self, option: Option) -> Option:
        if folded(self.answers.get("share", "")) == IN_FULL:
            return option
        spare, delay = self._share(c.SPARE, c.EFFECT), self._figure(c.DELAY)
        if not self.timed and spare and spare < 1:
            raise InputError(f"It covers {percent(spare)} of the need, which only a model in days can count.")
        if delay is None and (times := _delays(self.described)):
            delay = parse_days(times[0])
        rest, name = f"{self.name}; {self.note}", quoted(self.name)
        if self.timed and spare is None and (share := words.share_in(rest)):
            spare = self._ask("spare", "chance", f"What share of the need does {name} cover?", percent(share))
        if self.timed and delay is None and (times := words.times_in(rest)["delay"]):
            delay = self._ask("delay", "days", f"How long after an outage begins does {name} start?", times[0])
        if spare is None and delay is None:
            self.context.notes.append(f"{name} is taken to deliver all that is missing, and from the first day.")
        if self.timed and option.source not in self.options.people:
            self.context.notes.append("A new source has no outages until you give it some, on the Model page.")
        return replace(option, effect=spare and min(spare, 1.0), delay=delay)


def _spans(text: str) -> list[str]:
    times = words.times_in(text)
    return [*times["other"], *times["delay"]]


def _delays(text: str) -> list[str]:
    times = words.times_in(text)
    return [*times["delay"], *times["other"]]


def _same(text: str, names: Iterable[str]) -> str:
    return next((name for name in names if plain(name) == plain(text)), "")


def _no_such_input(given: str, inputs: Sequence[str], sites: Sequence[str]) -> InputError:
    advice = suggestion(given, inputs) or (f" Its inputs are {listing(inputs)}." if sites and inputs else "")
    return InputError(
        f"{f'{listing(sites)} has no' if sites else 'Nobody has an'} input called {quoted(given)}.{advice}"
    )
