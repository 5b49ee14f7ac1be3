"""From a table of options to measures. What a row lacks is asked for, with a proposal from its own words."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from scm.countries import country_of, is_same_place
from scm.errors import InputError
from scm.formats.cells.durations import SPAN
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import parse_amount, parse_share
from scm.formats.cells.placeholders import is_pending, is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header import columns as c
from scm.formats.lists.survey import TYPED, Takes
from scm.formats.lists.values.further import of_time, part_in
from scm.messages import Message
from scm.model import SupplyChain
from scm.model.checks import UNWRITABLE
from scm.model.edits.hazards import hazard_name
from scm.model.edits.options import FEWER, KINDS, SECOND, SHORTER, STOCK, Option, needs_of, with_option
from scm.model.edits.origins import with_origins
from scm.model.edits.participants import update
from scm.model.origin import DEFAULTED, Origin
from scm.text import days_text, listing, percent, quoted, suggestion

KIND_WORDS = {
    SHORTER: r"short(?:er|en)|spare(?! (?:supplier|source|capacity))|repair|recover|faster|quicker|restart",
    SECOND: r"second|2nd|dual|alternat|qualif|agreement|contract|(?:back ?up|new|extra|spare) (?:suppl|source)|standby",
    STOCK: r"stock|inventor|reserve|buffer|storage",
    FEWER: r"fewer|rarer|wall|defen[cs]|protect|harden|prevent|proof|maintenance|generator|sprinkler|upgrade",
}
# An effect such as "30% fewer stoppages" is read as a remark, from which the answers are proposed.
IN_WORDS = re.compile(r"[^\W\d]{4}")
# What a second source's remark says of its size or its delay, neither of which a model can hold.
IN_PART = re.compile(r"\b\d\d? ?%|\b\d+ (?:week|month|year)s? to \w+", re.IGNORECASE)
IN_FULL = ("leave it out", "count it in full")
OWN_PRODUCT = "its own product"
# A role, what it takes, the question, a proposal, and the answers to choose from.
Ask = Callable[[str, Takes, str, str, Sequence[str]], Any]


def _kind_in(text: str) -> str:
    return next((kind for kind, words in KIND_WORDS.items() if re.search(words, text, re.IGNORECASE)), "")


def _mentioned(names: Sequence[str], text: str) -> list[str]:
    """Those that the text names in full, or else by their first word."""
    words = " ".join(["", *re.findall(r"\w+", text.casefold()), ""])
    parts = {name: re.findall(r"\w+", name.casefold()) or ["?"] for name in names}
    whole = [name for name in names if f" {' '.join(parts[name])} " in words]
    return whole or [name for name in names if f" {parts[name][0]} " in words]


def _in_model(chain: SupplyChain, written: str) -> str:
    names = [*chain.by_name, *chain.hazard_by_name]
    found = [name for name in names if folded(name) == folded(written)]
    found = found or [hazard_name(p.place) for p in chain.participants if p.place and is_same_place(p.place, written)]
    return next((name for name in found if name in chain.names), "")


def completed(chain: SupplyChain, row: Option, ask: Ask) -> Option:
    """The option with the model's spellings, and with all that its kind needs."""
    name, words = quoted(row.name), f"{row.name} {row.note}"
    if not (kind := _kind_in(row.kind)):
        one = chain.by_name.get(_in_model(chain, row.applies_to))
        likely_kind = _kind_in(words) or (SECOND if one and not one.fails_by_itself else FEWER)
        answer = ask("kind", "name", f"What kind of option is {name}?", likely_kind, KINDS)
        if not (kind := _kind_in(answer)):
            raise InputError(f"{quoted(answer)} is no kind of option. The kinds are {listing(KINDS)}.")
    if kind != SECOND and not row.applies_to:  # There, a column headed Supplier can only say whom it is for.
        row = replace(row, applies_to=row.source, source="")
    row, inputs = replace(row, kind=kind), {folded(need[2]) for need in needs_of(chain)}
    if not row.applies_to and not row.input:
        likely = _mentioned([*chain.by_name, *chain.hazard_by_name], words) or [chain.target]
        row = replace(row, applies_to=ask("applies_to", "name", f"Whom does {name} apply to?", likely[0], ()))
    if not (who := _in_model(chain, row.applies_to)) and row.applies_to:
        if folded(row.applies_to) not in inputs or kind not in (STOCK, SECOND):
            raise InputError(f"{quoted(row.applies_to)} is not in the chain.{suggestion(row.applies_to, chain.names)}")
        row = replace(row, input=row.applies_to)
    row = replace(row, applies_to=who)
    if kind == SECOND:
        return _second_source(chain, row, ask)
    if kind == STOCK and chain.timed and row.days is None and row.effect is None:
        # A number of years is more often the term of a contract.
        named = [span for span in _spans_in(row.name) if not re.search("year|yr", span)]
        if len(named) == 1 and not re.search(r"\b(?:from|to|contract|within)\b", row.name.casefold()):
            return replace(row, days=TYPED["days"][0](named[0]))
        text = f"How many days of stock does {name} add?"
        return replace(row, days=ask("days", "days", text, [*_spans_in(row.note), *named, "60 days"][0], ()))
    if row.effect is None and not (kind == STOCK and chain.timed):
        what = {STOCK: "of the shortages does {} cover", SHORTER: "does {} take off the length of an outage"}
        text = f"What share {what.get(kind, 'of the outages does {} prevent').format(name)}?"
        return replace(row, effect=ask("effect", "chance", text, _share_in(words), ()))
    return row


def _with_stocked_input(chain: SupplyChain, row: Option, ask: Ask, context: Context) -> Option:
    """A stock of the product also covers its maker's own outages, so it can be worth far more than one of an input."""
    who, words = row.applies_to, _stems(f"{row.name} {row.note}") - _stems(row.applies_to)
    inputs = _bought_by(chain, who)
    if not (named := [needed for needed in inputs if _stems(needed) & words]):
        if inputs and who not in chain.targets:
            context.notes.append(f"{quoted(row.name)} was taken as a stock of {who}'s own product, not of an input.")
        return row
    likely = max(named, key=lambda needed: len(_stems(needed) & words))
    answer = ask("input", "name", f"What does {who} stock under {quoted(row.name)}?", likely, [*inputs, OWN_PRODUCT])
    return row if folded(answer) == OWN_PRODUCT else replace(row, input=answer)


def _bought_by(chain: SupplyChain, who: str) -> list[str]:
    return list(dict.fromkeys(needed for customer, _, needed, _ in needs_of(chain) if customer == who))


def _stems(text: str) -> set[str]:
    return {word.removesuffix("s") for word in re.findall(r"[^\W\d]{3,}", text.casefold())} - {"and", "for", "the"}


def _spans_in(text: str) -> list[str]:
    return [found[0] for found in re.finditer(rf"\b{SPAN}\b", text.casefold()) if found["count"]]


def _share_in(text: str) -> str:
    if part := re.search(r"\b(\d{1,3}) (?:out )?of (?:the )?([1-9]\d{0,2})\b", text):
        return f"{min(int(part[1]) / int(part[2]), 1):.0%}"
    return found[0] if (found := re.search(r"\b\d\d?%", text)) else "50%"


def _second_source(chain: SupplyChain, row: Option, ask: Ask) -> Option:
    name, words, who, needs = quoted(row.name), f"{row.name} {row.note}", row.applies_to, list(needs_of(chain))
    bracketed = [part.strip() for found in re.findall(r"\(([^()]*)\)", row.name) for part in found.split(",")]
    if not (source := row.source):
        suppliers = [p.name for p in chain.participants if p.name not in (who, *chain.targets)]
        likely = _mentioned(suppliers, row.name) or [part for part in bracketed if part and not country_of(part)]
        likely = likely or _mentioned(suppliers, row.note)
        proposed = likely[0] if likely else f"Second source of {row.input or who}"
        source = ask("source", "name", f"Which supplier does {name} bring in?", proposed, ())
    row = replace(row, source=_in_model(chain, source) or source, place=next(filter(country_of, bracketed), ""))
    if row.input:
        return row
    if any(sources == (who,) and folded(needed) == folded(who) for *_, needed, sources in needs):
        return replace(row, input=who)  # It applies to a material, and stands in for all of its making.
    # It applies either to a customer that needs something, or to the supplier that it would stand in for.
    bought = _bought_by(chain, who)
    sold = list(dict.fromkeys(needed for _, _, needed, sources in needs if who in sources))
    known = [n[2] for n in needs if row.source in n[3] and n[2] in bought]
    if not (options := [*sold, *bought]):
        raise InputError(f"{who} has no input and supplies nobody, so it can have no second source.")
    likely = list(dict.fromkeys(known)) or _mentioned(options, words) or (options if not bought else [])
    if len(likely) == 1 or len(options) == 1:
        return replace(row, input=(likely or options)[0])
    return replace(row, input=ask("input", "name", f"What would {row.source} supply?", (likely or options)[0], options))


def applied(
    chain: SupplyChain, rows: Sequence[Row], costs: Mapping[str, float | None], context: Context
) -> SupplyChain:
    """`costs` are by their cells' places."""
    for row in rows:
        name, cell = _words(row, c.OPTION), row[c.OPTION]
        if is_remark(name) and not any(map(row.value, (c.KIND, c.APPLIES_TO))):
            context.cells.assume(cell, "was read as a total or a remark, and left out.")
            continue
        try:
            chain = _with_row(chain, row, costs, context)
        except InputError as error:
            context.unusable.append(Message(f"{name or 'the option'}: {' '.join(error.problems)}", cell.place))
    return chain


def _words(row: Row, column: str) -> str:
    return "" if is_placeholder(text := row.text(column)) else " ".join(UNWRITABLE.sub(" ", text).split())


def _with_row(chain: SupplyChain, row: Row, costs: Mapping[str, float | None], context: Context) -> SupplyChain:
    if not (name := _words(row, c.OPTION)):
        raise InputError("It has no name.")
    asked: list[str] = []

    def ask(role: str, takes: Takes, text: str, proposed: str, options: Sequence[str]) -> Any:
        asked.append(role)
        return context.fill(name, role, takes, text, proposed, options)

    prices = {column: costs.get(row[column].place) if row.value(column) else None for column in (c.COST, c.YEARLY)}
    # A cost that is still to come is not a cost of nothing.
    lacking = [column for column in prices if row.value(column) and is_pending(row.text(column))]
    for column in lacking or [c.COST] * all(price is None for price in prices.values()):
        text = f"{quoted(name)} is left out until it has a {column.lower()}. What is it?"
        if (typed := ask(c.ROLE_OF[column], "amount", text, "", ())) is None:
            context.notes.append(f"{quoted(name)} has no {column.lower()}, and was left out.")
            return chain
        prices[column] = parse_amount(typed, chain.currency, context.cells.decimal)
    cost, yearly = prices.values()
    kind, who, needed, source, note = map(partial(_words, row), (c.KIND, c.APPLIES_TO, c.INPUT, c.SOURCE, c.NOTE))
    if (part := part_in(row)) and _kind_in(kind) in (SECOND, ""):
        text = f"{quoted(name)} covers {part}, but a second source can only deliver all that is missing. Count it?"
        if folded(ask("share", "name", text, IN_FULL[0], IN_FULL)) != IN_FULL[1]:
            context.notes.append(f"{quoted(name)} covers only {part}, and was left out.")
            return chain
    effect, described = None, _words(row, c.EFFECT)
    if IN_WORDS.search(described):
        note = "; ".join(filter(None, [described, note]))
    elif described:
        cell = row[c.EFFECT]
        effect = parse_share(cell.text, 1 if cell.shown and cell.shown.percent else cell.heading_unit.out_of or 1)
    who, needed, source = map(context.choices.spelling, (who, needed, source))
    option = Option(name, kind, who, needed, source, of_time(row, c.DAYS), effect, cost or 0.0, yearly, note)
    option = completed(chain, option, ask)
    # Where the table has a column for the input, an empty cell does say that the product is meant.
    if option.kind == STOCK and not option.input and c.INPUT not in row.table.places:
        option = _with_stocked_input(chain, option, ask, context)
    chain, measure = with_option(chain, option)
    level = chain.measure_by_name[measure].levels[-1]
    if option.kind == SECOND:
        context.notes.append("A second source is taken to deliver all that is missing, and from the first day.")
        if limit := part or next(iter(IN_PART.findall(option.note)), ""):
            doubt = f"{quoted(name)} says {quoted(limit)}, but it is taken to deliver in full and at once."
            chain = update(chain, option.source, review=f"{chain[option.source].review} {doubt}".strip())
    if {"days", "effect"}.isdisjoint(asked):
        return chain
    value = getattr(level, level.effect)
    note = f"{days_text(value) if level.effect == 'days' else percent(value)}, as answered on import"
    return with_origins(chain, Origin(measure, level.effect, DEFAULTED, value, level.name, note))
