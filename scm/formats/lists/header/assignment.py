"""Which kind of table some columns make, and the role of each. All are scored, and then assigned together.

With nothing `known` of the file, only sure headings count. That is how a list without time is read.
"""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from scm.formats.cells.periods import period_in, without_period
from scm.formats.cells.quantities import goods_unit
from scm.formats.cells.sheet import heading_keys
from scm.formats.cells.units import unit_in
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import phrases as p
from scm.formats.lists.header import roles as r
from scm.formats.lists.header.content import Content, Known, Sort, share_sums
from scm.formats.lists.header.headings import all_words, cue_words, forms_of, is_slip
from scm.formats.lists.header.roles import Kind, Role

# A sure heading is worth 1, less a step for each surer phrase. One cue is worth less, and each further one little.
STEP, CUE, FURTHER_CUE, AGAINST, TITLE = 0.07, 0.6, 0.15, 0.7, 0.8
# A role needs this score, and a second column that comes this close to it is a rival.
ENOUGH, CLOSE = 0.3, 0.02
SLIP, MOST_ENDS = 12, 8
# These do not tell one kind of table from another.
IN_ANY_TABLE = (c.NOTE, c.PLACE, c.ECHELON, c.ID, c.INPUT)
# A kind that needs more of a table has shown more.
HEAD_START = {r.OPTIONS: 1.0, r.RECORDS: 1.0, r.LINKS: 1.0, r.NEEDS: 1.0, r.PARTS: 1.0, r.HAZARDS: 0.5}
# The role that makes a table one of its kind, once the analyst has given it.
DECISIVE = {
    c.OPTION: [r.OPTIONS],
    c.START: [r.RECORDS],
    c.HITS: [r.HAZARDS],
    c.LEVEL: [r.PARTS],
    c.SUPPLIERS: [r.NEEDS],
}
DECISIVE[c.CUSTOMER] = [r.STATISTICS, r.LINKS]
OF_A_LIST = (*p.CHANCE, *p.IMPACT, *p.LOSS, *p.SUPPLIERS, *p.RATE)


@dataclass
class Assignment:
    """Each role has the columns that fit it equally well. `is_unsure` says that links may run the other way."""

    kind: Kind
    columns: dict[str, list[int]] = field(default_factory=dict)
    scores: dict[str, float] = field(default_factory=dict)
    is_unsure: bool = False
    total: float = 0.0


@lru_cache(maxsize=1 << 14)
def rank_among(phrases: tuple[str, ...], heading: str) -> int | None:
    fitting = (n for n, phrase in enumerate(phrases) if any(re.fullmatch(phrase, form) for form in forms_of(heading)))
    return next(fitting, None)


def is_among(phrases: tuple[str, ...], heading: str) -> bool:
    return rank_among(phrases, heading) is not None


def sure_rank(role: Role, heading: str) -> int | None:
    """Lower is surer, and None is no sure heading of this role."""
    if role.name in (c.CHANCE, c.IMPACT, c.SHARE) and unit_in(heading).currency:
        return None  # "Impact (£m)" is an amount, and no chance.
    if (rank := rank_among(role.sure, without_period(heading) if role.name == c.CHANCE else heading)) is not None:
        return rank
    if role.name == c.LOSS and heading_keys(heading)[1] == "loss":
        return 1
    return SLIP if role.name in c.COLUMNS[2:] and role.sure and is_slip(heading, role.name) else None


@lru_cache(maxsize=1 << 14)
def cues_in(cues: str, caption: str) -> int:
    return len(set(re.findall(rf"\b(?:{cues})", cue_words(caption)))) if cues else 0


def _by_heading(role: Role, column: Content) -> float:
    ranks = [rank for words in (column.heading, column.caption) if (rank := sure_rank(role, words)) is not None]
    cues = cues_in(role.cues, column.caption)
    score = max(ENOUGH + CLOSE, 1 - STEP * min(ranks)) if ranks else 0
    score += (FURTHER_CUE if ranks else CUE) * bool(cues) + FURTHER_CUE * min(2, max(0, cues - 1))
    return score - AGAINST * cues_in(role.against, column.caption)


def score_of(role: Role, column: Content, known: Known | None) -> float:
    rank = sure_rank(role, column.heading)
    if known is None:
        return 0 if rank is None else 1 - rank / 100
    fit = role.holds.get(column.sort, 0)
    if rank is not None and _may_hold(role, column):
        fit = 1
    elif column.sort is Sort.EMPTY or not (role.cues or role.alone or rank is not None):
        return 0
    evidence = role.evidence(known, column) if role.evidence else 0
    return fit * (_by_heading(role, column) + role.alone * (fit == 1) + evidence)


def _may_hold(role: Role, column: Content) -> bool:
    """Under a sure heading, cells that are wrong are pointed out. They do not take its role away."""
    is_short = role.holds is not r.DATES and all(len(text.split()) <= 3 for text in column.entries)
    is_worded = column.sort in (Sort.WORDS, Sort.CODE)
    is_name = role.holds is r.NAMES and column.sort is not Sort.DATE
    return bool(role.holds.get(column.sort)) or column.sort is Sort.EMPTY or is_name or (is_worded and is_short)


class _Assigner:
    def __init__(self, kind: Kind, columns: Sequence[Content], settled: set[str], known: Known | None) -> None:
        self.kind, self.settled, self.known, self.found = kind, settled, known, Assignment(kind)
        self.columns = {column.number: column for column in columns}
        roles = [role for role in kind.roles if role.name not in settled]
        self.scores = {(role.name, one.number): score_of(role, one, known) for role in roles for one in columns}

    def assignment(self) -> Assignment | None:
        """What a kind needs is given first, so that a role which is only welcome cannot take its column."""
        if self.kind is r.LINKS and not self._give_ends():
            return None
        for group in self.kind.needs:
            self._give(group)
            if not any(map(self._has, group)):
                return None
        self._give([role.name for role in self.kind.roles if self._is_wanted(role.name)])
        self._drop_idle()
        return self.found

    def _has(self, name: str) -> bool:
        return name in self.settled or name in self.found.columns

    def _column(self, name: str) -> Content | None:
        return self.columns[self.found.columns[name][0]] if name in self.found.columns else None

    def _free(self) -> list[Content]:
        taken = {number for numbers in self.found.columns.values() for number in numbers}
        return [column for number, column in self.columns.items() if number not in taken]

    def _give(self, names: Collection[str]) -> None:
        while True:
            free = {column.number for column in self._free()}
            open_ = {
                key: s for key, s in self.scores.items() if key[0] in names and key[1] in free and not self._has(key[0])
            }
            if not open_ or (best := max(open_.values())) < ENOUGH:
                return
            name = next(name for (name, _), score in open_.items() if score == best)
            close = best if self.known is None else best - CLOSE
            # A column that fits another role as well is no rival here.
            elsewhere = {n for (other, n), score in open_.items() if other != name and score >= close and self.known}
            fitting = sorted((-s, n) for (other, n), s in open_.items() if other == name and s >= close)
            self._take(name, [n for place, (_, n) in enumerate(fitting) if not place or n not in elsewhere], best)

    def _take(self, name: str, numbers: list[int], score: float) -> None:
        self.found.columns[name], self.found.scores[name] = numbers, score

    def _is_wanted(self, name: str) -> bool:
        if self.kind is r.LINKS and name == c.ID:
            customer = self._column(c.CUSTOMER)
            return bool(customer and is_among(p.CUSTOMER_ID, customer.heading))
        return True

    def _drop_idle(self) -> None:
        found, stocks = self.found.columns, [self._column(name) for name in (c.STOCK, c.OWN_STOCK)]
        idle = [c.ALTERNATE, c.AMOUNT] if self.kind is r.LINKS and self._has(c.SHARE) else []
        if not any(goods_unit(stock.caption) for stock in filter(None, stocks)) and self.known:
            idle += [c.USE] * self.settled.isdisjoint((c.STOCK, c.OWN_STOCK))
        if self.kind is r.LINKS and self.known and not (self._has(c.RATE) or self._has(c.CHANCE)):
            idle += [name for name in (c.LENGTH, c.DEPTH) if self.found.scores.get(name, 1) < 1]
        if not self._has(c.REVISION) and self.kind is r.RECORDS:
            idle.append(c.ID)
        for name in idle:
            found.pop(name, None)
            self.found.scores.pop(name, None)

    def _sure(self, phrases: tuple[str, ...]) -> bool:
        return any(is_among(phrases, column.heading) for column in self.columns.values())

    def _give_ends(self) -> bool:
        """Sure headings settle the two ends of a link. Otherwise the cells do."""
        is_arrow = self._sure(p.TO) and (self._sure((*p.FROM, *p.SUPPLIER)) or c.WHO in self.settled)
        by_code = self._sure(p.CUSTOMER_ID) and not self._sure(p.LEVEL)
        has_customer = c.CUSTOMER in self.settled or self._sure(p.CUSTOMER) or is_arrow or by_code
        for column in self.columns.values():
            if is_arrow and is_among(p.FROM, column.heading) and (c.WHO, column.number) in self.scores:
                # "Source" is the supplier beside "Target", and otherwise more often where the figures came from.
                self.scores[c.WHO, column.number] += 0.05 if self.known is None else 0.35
        if self.known is None or not self.settled.isdisjoint((c.WHO, c.CUSTOMER)):
            return has_customer
        if has_customer and self._sure(p.SUPPLIER) and self._sure(p.CUSTOMER):
            self._give([c.CUSTOMER])
            self._give([c.WHO])
        elif not self._ends_by_content(self.known, has_customer):
            return False
        self._weigh_inputs()
        return True

    def _shares(self) -> Content | None:
        fitting = [one for one in self.columns.values() if self.scores.get((c.SHARE, one.number), 0) >= ENOUGH]
        return max(fitting, key=lambda column: self.scores[c.SHARE, column.number], default=None)

    def _worded(self) -> list[Content]:
        found = [one for one in self.columns.values() if one.sort in r.NAMES and one is not self._shares()]
        # A column of numbers names participants only under a sure heading. More often it counts the rows.
        codes = (*p.ID, *p.CUSTOMER_ID, *p.FROM, *p.TO, *p.SUPPLIER, *p.CUSTOMER)
        are_codes = (one for one in found if is_among(codes, one.heading) or cues_in(r"(?:id|code|key)\b", one.caption))
        return [
            *(one for one in found if one.sort is not Sort.NUMBER),
            *(one for one in are_codes if one.sort is Sort.NUMBER),
        ][:MOST_ENDS]

    def _ends_by_content(self, known: Known, has_customer: bool) -> bool:
        """Shares add up within a customer, the two ends have names in common, and end products supply nobody."""
        shares, worded = self._shares(), self._worded()
        keys = {one: [[one], *([one, other] for other in worded if other is not one)] for one in worded}
        sums = {(one, *key[1:]): share_sums(shares, *key) if shares else 0 for one in worded for key in keys[one]}

        def support(who: Content, customer: Content) -> float:
            return max(fit for key, fit in sums.items() if key[0] is customer and who not in key)

        def worth(ends: tuple[Content, Content]) -> float:
            who, customer = ends
            headings = self.scores[c.WHO, who.number] + self.scores[c.CUSTOMER, customer.number]
            named = sum(known.as_names(end) - 0.2 * (end.sort is not Sort.WORDS) for end in ends)
            losing = customer.among(known.with_losses) - who.among(known.with_losses)
            return headings + named + support(who, customer) + 0.5 * _overlap(who, customer) + losing

        if not (pairs := list(itertools.permutations(worded, 2))):
            return False
        who, customer = max(pairs, key=worth)
        cued = [self.scores[name, end.number] >= ENOUGH for name, end in ((c.WHO, who), (c.CUSTOMER, customer))]
        is_named = who.among(known.recurring) >= 0.5
        is_linked = is_named and (all(cued) or (any(cued) and _overlap(who, customer)))
        is_maker = is_named and cues_in(r.LINKS.role(c.WHO).cues, who.caption) and customer.number < who.number
        is_of_products = is_maker and self._has_losses() and known.names and not customer.among(known.names)
        if not ((has_customer and all(cued)) or support(who, customer) > 0.5 or is_linked or is_of_products):
            return False
        self._take(c.WHO, [who.number], 1)
        self._take(c.CUSTOMER, [customer.number], 1)
        self.found.is_unsure = not all(cued) and worth((who, customer)) - worth((customer, who)) < 1
        return True

    def _has_losses(self) -> bool:
        return any(score >= ENOUGH for (name, _), score in self.scores.items() if name == c.DAILY_LOSS)

    def _weigh_inputs(self) -> None:
        """The column of inputs is one within which the shares add up."""
        shares, customer = self._shares(), self._column(c.CUSTOMER)
        for column in self._worded() if shares and customer and c.INPUT not in self.settled else ():
            assert shares
            assert customer
            gain = share_sums(shares, customer, column) - share_sums(shares, customer)
            is_sure = sure_rank(r.INPUT, column.heading) is not None
            self.scores[c.INPUT, column.number] += max(0, gain) / 2 if is_sure else gain / 2


def _overlap(one: Content, other: Content) -> bool:
    return not set(one.entries).isdisjoint(other.entries)


@dataclass(frozen=True)
class _Candidate:
    """Some tables have the columns of a kind, and are plainly not of it."""

    found: Assignment
    columns: Sequence[Content]
    settled: Collection[str]
    title: str
    known: Known | None

    def is_plausible(self) -> bool:
        checks = {
            r.OPTIONS: (c.OPTION, self._are_options),
            r.RECORDS: (c.START, self._are_records),
            r.HAZARDS: (c.HITS, self._are_hazards),
            r.STATISTICS: ("", self._are_statistics),
            r.LINKS: (c.CUSTOMER, self._are_links),
            r.NEEDS: (c.SUPPLIERS, lambda: self._has(*p.SUPPLIERS, *p.NAME)),
            r.PRODUCTS: (c.DAILY_LOSS, self._are_products),
        }
        decisive, check = checks.get(self.found.kind, ("", lambda: True))
        return decisive in self.settled or check()

    def _has(self, *phrases: str) -> bool:
        return any(is_among(phrases, column.heading) for column in self.columns)

    def _column(self, name: str) -> Content:
        return next(column for column in self.columns if column.number == self.found.columns[name][0])

    def _is_a_list(self) -> bool:
        return self._has(*OF_A_LIST) or not {c.CHANCE, c.IMPACT, c.LOSS, c.RATE}.isdisjoint(self.settled)

    def _are_options(self) -> bool:
        """A list of firms can have a column of mitigations too, but it names the firms first."""
        names, is_list = (
            self._column(c.OPTION),
            self._is_a_list() or (self._has(*p.CUSTOMER) and self._has(*p.SUPPLIER, *p.NAME)),
        )
        if self.known is None:
            return not is_list and not {c.KIND, c.APPLIES_TO}.isdisjoint({*self.found.columns, *self.settled})
        firms = (*p.SUPPLIER, *p.NAME, *p.CUSTOMER)
        leads = not any(is_among(firms, one.heading) for one in self.columns if one.number < names.number)
        is_called_so = cues_in(r.OPTIONS.role(c.OPTION).cues, names.caption) or cues_in(r.OPTIONS.titles, self.title)
        return bool(is_called_so or len(self.found.columns) > 3) and (leads or not is_list)

    def _are_records(self) -> bool:
        return self.known is not None or not (self._is_a_list() or self._has(*p.CUSTOMER, *p.COST))

    def _are_hazards(self) -> bool:
        """A table of firms can give each a rate and a length too, beside words on what it does."""
        if self.known is None or c.HAZARD in self.settled:
            return c.HAZARD in self.settled
        names, hits = self._column(c.HAZARD), self._column(c.HITS)
        is_called_so = cues_in(f"{r.HAZARDS.titles}|event", names.caption) or cues_in(r.HAZARDS.titles, self.title)
        if cues_in("hits|affect|expos", hits.caption) and is_called_so:
            return True
        is_called_so = is_called_so or cues_in("hits|affect|expos", hits.caption)
        return hits.names_several or bool(is_called_so and (names.number < hits.number or not hits.is_distinct))

    def _are_statistics(self) -> bool:
        return not self._is_a_list() and not self._has(*p.NAME, *p.SUPPLIER, *p.CUSTOMER, *p.ID, *p.LEVEL)

    def _are_links(self) -> bool:
        """Beside "Depends on", the other figures are the row's own firm's, unless the row has a share."""
        return c.SHARE in self.found.columns or self._has(*p.CUSTOMER, *p.TO) or not self._has(*p.SUPPLIERS)

    def _are_products(self) -> bool:
        return c.DAILY_LOSS in self.found.columns or (
            c.LOSS in self.found.columns and bool(period_in(self._column(c.LOSS).heading))
        )


def _candidates(
    columns: Sequence[Content], settled: Collection[str], title: str, known: Known | None, may_indent: bool
) -> Iterator[Assignment]:
    kinds = next((kinds for name, kinds in DECISIVE.items() if name in settled), r.KINDS)
    for kind in (kind for kind in kinds if may_indent or kind is not r.PARTS or c.LEVEL in settled):
        found = _Assigner(kind, columns, set(settled), known).assignment()
        if found and _Candidate(found, columns, settled, title, known).is_plausible():
            telling = (score for name, score in found.scores.items() if name not in IN_ANY_TABLE)
            found.total = sum(telling) + HEAD_START.get(kind, 0) + TITLE * bool(cues_in(kind.titles, all_words(title)))
            yield found


def assign(
    columns: Sequence[Content], settled: Collection[str], title: str, known: Known | None, may_indent: bool = True
) -> Assignment:
    """The roles of these columns, beside those that are `settled`. A table of no kind has just its sure figures."""
    found = _candidates(columns, settled, title, known, may_indent)
    best = max(found, key=lambda one: one.total, default=None) if known else next(found, None)
    if best:
        return best
    kind = next(
        (kinds[-1] for name, kinds in DECISIVE.items() if name in settled),
        r.LINKS if any(is_among(p.CUSTOMER, one.heading) for one in columns) else r.FIRMS,
    )
    return _Assigner(Kind((), kind.roles), columns, set(settled), None).assignment() or Assignment(kind)
