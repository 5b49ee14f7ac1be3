"""Playing copies of a timed chain through, one participant at a time, from the first suppliers to the targets.

The copies lie end to end on one line of days. A participant's deliveries change only when an outage reaches it, so the
work grows with the number of outages and with how far they get.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from scm.arrays import Flags, Floats
from scm.clock import checkpoint
from scm.years.flows import CLOSE, Cause, Copies, Supply, flow_of

NO_OUTAGE = -1.0


class Steps(NamedTuple):
    """A figure that has each of its `values` from that one of its `days` on. Each copy's first day is among them."""

    days: Floats
    values: Floats

    def at(self, days: Floats) -> Floats:
        return self.values[np.searchsorted(self.days, days, side="right") - 1]


class Timeline:
    """Each of the `copies` is played for `length` days."""

    def __init__(self, copies: Copies, length: float) -> None:
        self.copies, self.length = copies, length
        self.starts: Floats = np.arange(copies.count, dtype=float) * length
        self.ages = {name: self._drawn(cause) for name, cause in copies.causes.items()}
        self.flows = {name: Steps(self.starts, flow) for name, flow in copies.steady.items()}
        for firm in copies.firms:
            checkpoint()
            limits = [self._passed(self._output(name), chance.chance) for name, chance in firm.causes]
            limits += [self._supplied(supply, firm.lacking) for supply in firm.supplies]
            made = self._joined(limits or [Steps(self.starts, copies.full)], np.minimum)
            self.flows[firm.name] = self._stocked(self._passed(made, firm.chance.chance), firm.stock.days)

    def days_short(self, name: str, ends: Floats) -> Floats:
        """A row for each copy, and a column for each span between two `ends`, which count from the copy's first day."""
        flow = self.flows[name]
        days = np.append(flow.days, self.starts[-1] + self.length)
        so_far = np.append(0, np.cumsum((1 - flow.values) * np.diff(days)))
        short: Floats = np.diff(np.interp(self.starts[:, None] + ends, days, so_far))
        return short

    def _drawn(self, cause: Cause) -> Steps:
        """How old its outage is at each step, or NO_OUTAGE. Only one that is under way at the start has an age."""
        days, ages, now = [], [], np.zeros(len(self.starts))
        while (running := now < self.length - CLOSE).any():
            days.append((self.starts + now)[running])
            ages.append(np.where(cause.is_on, cause.age, NO_OUTAGE)[running])
            now = now + cause.left
            cause.advance(cause.left.copy())
        order = np.argsort(np.concatenate(days), kind="stable")
        return Steps(np.concatenate(days)[order], np.concatenate(ages)[order])

    def _output(self, name: str) -> Steps:
        if name not in self.ages:
            return self.flows[name]
        days, ages = self.ages[name]
        return Steps(days, np.where(ages == NO_OUTAGE, 1.0, 1 - self.copies.causes[name].outages.depth))

    def _is_first(self, days: Floats) -> Flags:
        is_first = np.zeros(len(days), dtype=bool)
        is_first[np.searchsorted(days, self.starts)] = True
        return is_first

    def _tidied(self, days: Floats, values: Floats) -> Steps:
        """Without the steps that change nothing. That is how a stock keeps an outage from costing work further on."""
        kept = self._is_first(days)
        kept[1:] |= values[1:] != values[:-1]
        return Steps(days[kept], values[kept])

    def _joined(self, parts: Sequence[Steps], join: Callable[[Floats, Floats], Floats]) -> Steps:
        if len(parts) == 1:
            return parts[0]
        half = len(parts) // 2
        one, other = self._joined(parts[:half], join), self._joined(parts[half:], join)
        days = _all_days([one, other])
        return self._tidied(days, join(one.at(days), other.at(days)))

    def _passed(self, flow: Steps, chance: float) -> Steps:
        """The chance is drawn once for each spell of shortage."""
        if chance == 1:
            return flow
        spells = np.cumsum(self._is_first(flow.days) | (flow.values > 1 - CLOSE))
        passes = self.copies.rng.random(spells[-1] + 1) < chance
        return self._tidied(flow.days, np.where(passes[spells], flow.values, 1.0))

    def _supplied(self, supply: Supply, lacking: frozenset[str]) -> Steps:
        nothing = Steps(self.starts, self.copies.nothing)
        sources = {name: nothing if name in lacking else self.flows[name] for name in supply.needed.sources}
        waited = self._waited(supply)
        days = _all_days([*sources.values(), waited])
        flow = flow_of(supply.needed, {name: source.at(days) for name, source in sources.items()}, waited.at(days))
        return self._stocked(self._passed(self._tidied(days, flow), supply.chance.chance), supply.stock.days)

    def _waited(self, supply: Supply) -> Steps:
        """The longest of its delays that the oldest outage upstream has outlasted. With no outage, none applies."""
        delays = sorted({0, *supply.needed.delays.values()})
        outlasted = [self._outlasted(self.ages[name], delays) for name in sorted(supply.upstream & self.ages.keys())]
        if not outlasted:
            return Steps(self.starts, np.full(len(self.starts), math.inf))
        days, longest = self._joined(outlasted, np.maximum)
        return Steps(days, np.where(longest == NO_OUTAGE, math.inf, longest))

    def _outlasted(self, ages: Steps, delays: Sequence[float]) -> Steps:
        ends, is_on = np.append(ages.days[1:], self.starts[-1] + self.length), ages.values != NO_OUTAGE
        days, values = [ages.days], [np.full(len(ends), NO_OUTAGE)]
        for delay in delays:
            due = ages.days + np.maximum(delay - ages.values, 0)
            days.append(due[is_on & (due < ends)])
            values.append(np.full(len(days[-1]), delay))
        # Of several steps on one day, the last counts.
        order = np.argsort(np.concatenate(days), kind="stable")
        return Steps(np.concatenate(days)[order], np.concatenate(values)[order])

    def _stocked(self, flow: Steps, size: float) -> Steps:
        """What is delivered from a stock that starts full, makes up any shortfall, and refills when there is none."""
        if not size:
            return flow
        lasts = np.diff(flow.days, append=self.starts[-1] + self.length)
        is_short = flow.values < 1 - CLOSE
        change = lasts * np.where(is_short, flow.values - 1, size / max(self.copies.refill_days, CLOSE))
        levels, is_first = np.full(len(lasts), float(size)), np.append(self._is_first(flow.days), True)
        # All copies take their next step together.
        steps = np.flatnonzero(is_first[:-1])
        while len(steps := steps[~is_first[steps + 1]]):
            levels[steps + 1] = np.clip(levels[steps] + change[steps], 0, size)
            steps = steps + 1
        runs_out = np.flatnonzero(is_short & (levels > CLOSE) & (levels + change < -CLOSE))
        out_on = flow.days[runs_out] + levels[runs_out] / (1 - flow.values[runs_out])
        values = np.where(levels > CLOSE, 1.0, flow.values)
        return self._tidied(
            np.insert(flow.days, runs_out + 1, out_on), np.insert(values, runs_out + 1, flow.values[runs_out])
        )


def _all_days(parts: Sequence[Steps]) -> Floats:
    return np.unique(np.concatenate([part.days for part in parts]))
