"""A sum of tables, laid out so that its options can be decided one by one with a bound on all that is still open.

At a given rate of exchange between money and risk, the least of risk + rate × cost follows from eliminating the options
one at a time (bucket elimination). Where a bucket would be too large it is split, which can only lower the result
(mini-buckets; Dechter and Rish, 2003).
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from scm.arrays import FREE, Choices, Floats
from scm.clock import checkpoint
from scm.inference.stops.kernel import BEST
from scm.inference.stops.tables import Table
from scm.solvers.problem import Problem

# The most cells, times the outcomes of their draws, of a table that is filled beforehand; and the most of a bucket.
TABLE_CELLS, BUCKET_CELLS = 2**18, 2**17


class Factor(NamedTuple):
    """`values` has an axis for each of the `steps` at which its options are decided, in rising order."""

    steps: tuple[int, ...]
    values: Floats

    def at(self, picks: Choices) -> Floats:
        """`picks` has a row for each step, and a column for each plan."""
        return np.asarray(self.values[tuple(picks[step] for step in self.steps)])

    def spread_over(self, steps: Sequence[int]) -> Floats:
        sizes = dict(zip(self.steps, self.values.shape, strict=True))
        return self.values.reshape([sizes.get(step, 1) for step in steps])


class Oversized(NamedTuple):
    """A table that is worked out as plans come. Until then its `floor` stands in for it."""

    table: Table
    floor: Factor


@dataclass
class Step:
    """One option. A *pick* numbers its `states`, of which the first is FREE.

    `factors` and `oversized` are the tables that this step completes. `context` has the steps so far that a later
    table depends on.
    """

    column: int
    states: Choices
    prices: Floats
    factors: list[Factor] = field(default_factory=list)
    floors: list[Factor] = field(default_factory=list)
    oversized: list[Oversized] = field(default_factory=list)
    context: list[int] = field(default_factory=list)


class Outlook(NamedTuple):
    """No plan has a lower risk + rate × cost than `least`, plus the `excess` of each step that it has decided."""

    rate: float
    least: float
    excess: list[list[Factor]]


class Layout:
    def __init__(self, problem: Problem, tables: Sequence[Table]) -> None:
        self._problem = problem
        scopes = [[column for column in table.columns if problem.offers[column]] for table in tables]
        order = _order(scopes, [len(offers) + 1 for offers in problem.offers])
        self._step_of = {column: number for number, column in enumerate(order)}
        self.steps = [self._step(column) for column in order]
        # The risk that no option changes, and the part of the oversized tables that none can remove.
        self.constant, self._constant_floor = 0.0, 0.0
        last_use = list(range(len(order)))
        for table, scope in zip(tables, scopes, strict=True):
            steps = sorted(self._step_of[column] for column in scope)
            self._place(table, steps)
            for number in steps:
                last_use[number] = max(last_use[number], steps[-1])
        for number, last in enumerate(last_use):
            for step in self.steps[number:last]:
                step.context.append(number)
        for step in self.steps:
            step.factors = [_sum(group) for group in self._groups(step.factors)]

    def _step(self, column: int) -> Step:
        states, prices = zip((FREE, 0.0), *self._problem.offers[column], strict=True)
        return Step(column, np.array(states, dtype=np.int8), np.array(prices))

    def _cells(self, steps: Sequence[int] | set[int]) -> int:
        return math.prod(len(self.steps[step].states) for step in steps)

    def _place(self, table: Table, steps: list[int]) -> None:
        if not steps:
            self.constant += float(self._filled(table, [], []).values)
        elif self._cells(steps) * table.outcomes <= TABLE_CELLS:
            self.steps[steps[-1]].factors.append(self._filled(table, steps, []))
        elif not table.only_falls:
            self.steps[steps[-1]].oversized.append(Oversized(table, Factor((), np.zeros(()))))
        else:
            kept = self._weightiest(table, steps)
            floor = self._filled(table, kept, [step for step in steps if step not in kept])
            self.steps[steps[-1]].oversized.append(Oversized(table, floor))
            if kept:
                self.steps[kept[-1]].floors.append(floor)
            else:
                self._constant_floor += float(floor.values)

    def _filled(self, table: Table, kept: list[int], given_away: list[int]) -> Factor:
        """A purchase never raises a table, so with some options given away at their best it is a floor."""
        states = {self.steps[step].column: self.steps[step].states.tolist() for step in kept}
        states |= {self.steps[step].column: [BEST] for step in given_away}
        values = table.filled([states.get(column, [FREE]) for column in table.columns])
        axes = [table.columns.index(self.steps[step].column) for step in kept]
        values = np.moveaxis(values, axes, range(len(axes)))
        return Factor(tuple(kept), np.array(values.reshape(values.shape[: len(axes)]), order="C"))

    def _weightiest(self, table: Table, steps: list[int]) -> list[int]:
        """As many options as fit. The one whose gift lowers the table least is given away first."""
        places = {step: table.columns.index(self.steps[step].column) for step in steps}
        row, kept = np.full(len(table.columns), FREE, dtype=np.int8), list(steps)
        while kept and self._cells(kept) * table.outcomes > TABLE_CELLS:
            rows = np.repeat(row[None], len(kept), axis=0)
            rows[np.arange(len(kept)), [places[step] for step in kept]] = BEST
            least = int(table.worked_out(rows).argmax())
            row = rows[least]
            del kept[least]
        return kept

    def _groups(self, factors: Sequence[Factor]) -> list[list[Factor]]:
        """Factors that are small enough to be added up."""
        groups: list[tuple[set[int], list[Factor]]] = []
        for factor in sorted(factors, key=lambda one: -one.values.size):
            for steps, members in groups:
                if self._cells(steps | set(factor.steps)) <= max(BUCKET_CELLS, self._cells(steps)):
                    steps.update(factor.steps)
                    members.append(factor)
                    break
            else:
                groups.append((set(factor.steps), [factor]))
        return [members for _, members in groups]

    def outlook(self, rate: float) -> Outlook:
        buckets = [[*step.factors, *step.floors] for step in self.steps]
        least, excess = self.constant + self._constant_floor, [list[Factor]() for _ in self.steps]
        for number in reversed(range(len(self.steps))):
            price = Factor((number,), rate * self.steps[number].prices)
            for total in map(_sum, self._groups([*buckets[number], price])):
                lowest = total.values.min(axis=-1)
                excess[number].append(Factor(total.steps, total.values - lowest[..., None]))
                if len(total.steps) > 1:
                    buckets[total.steps[-2]].append(Factor(total.steps[:-1], lowest))
                else:
                    least += float(lowest)
                checkpoint(30, 12 * total.values.size)
        return Outlook(rate, least, excess)

    def choices(self, picks: Choices) -> Choices:
        """Plans as rows over the problem's nodes. Steps beyond the rows of `picks` stay FREE."""
        found = self._problem.network.no_choices(picks.shape[1])
        for step, own in zip(self.steps, picks, strict=False):
            found[:, step.column] = step.states[own]
        return found


def _sum(factors: Sequence[Factor]) -> Factor:
    steps = sorted({step for factor in factors for step in factor.steps})
    # The small ones first, so that few additions have the full size.
    smallest, *others = sorted(factors, key=lambda factor: factor.values.size)
    values = sum((factor.spread_over(steps) for factor in others), smallest.spread_over(steps))
    checkpoint(10 * len(factors), values.size * len(factors))
    return Factor(tuple(steps), values)


def _order(scopes: Sequence[Sequence[int]], sizes: Sequence[int]) -> list[int]:
    """Options that many tables share come first. Each branch of the rest is finished before the next is begun."""
    neighbours: dict[int, set[int]] = {}
    for scope in scopes:
        for column in scope:
            neighbours.setdefault(column, set()).update(other for other in scope if other != column)

    def weight(column: int) -> float:
        return sum(math.log(sizes[other]) for other in neighbours[column])

    weights, eliminated = {column: weight(column) for column in neighbours}, dict[int, set[int]]()
    while weights:
        column = min(weights, key=weights.__getitem__)
        del weights[column]
        others = eliminated[column] = neighbours[column]
        for other in others:
            neighbours[other] = (neighbours[other] | others) - {column, other}
            weights[other] = weight(other)
        checkpoint(5 + len(weights) / 20 + len(others) ** 2 / 5)
    # Each option hangs on the neighbour that is eliminated next. Small branches go first, to keep the context short.
    rank, root = {column: number for number, column in enumerate(eliminated)}, -1
    parents = {column: min(others, key=rank.__getitem__, default=root) for column, others in eliminated.items()}
    below = dict.fromkeys([root, *parents], 1)
    for column, parent in parents.items():
        below[parent] += below[column]
    children = defaultdict[int, list[int]](list)
    for column in sorted(parents, key=lambda column: -below[column]):
        children[parents[column]].append(column)
    order, waiting = [], children[root]
    while waiting:
        order.append(waiting.pop())
        waiting += children[order[-1]]
    return order
