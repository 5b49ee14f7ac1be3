"""A sum of terms as solvers see it: each term is a table over the options that are for sale."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats
from scm.clock import checkpoint
from scm.inference.evaluator import Changes, Interval
from scm.inference.network import Network, Node
from scm.inference.simulation import interval_of
from scm.inference.stops.draws import SAMPLES
from scm.inference.stops.kernel import funding_of
from scm.inference.stops.terms import Term
from scm.model import SupplyChain
from scm.tolerances import SAME_RISK

# The state of an option that is not funded. It comes last, so that FREE picks it.
UNFUNDED = ""
# A table with no more cells than the first of these is filled at its first use, and one above the second never.
FILLED_AT_ONCE, MOST_REMEMBERED = 2**9, 2**18


class Table:
    """`columns` are its options' places in a plan's row, and `sizes` their numbers of states."""

    def __init__(self, term: Term, network: Network, settled: Mapping[str, int]) -> None:
        self._term, self._settled = term, {name: settled[name] for name in term.options if name in settled}
        self.columns = sorted(network.index[name] for name in term.options if name in network.index)
        self._names = [network.nodes[column].name for column in self.columns]
        self.sizes = [network.nodes[column].size for column in self.columns]
        self.cells, self.exact, self.outcomes = math.prod(self.sizes), term.runner.exact, term.runner.outcomes
        self.target, self.only_falls = term.target, term.only_falls
        self._known: Floats | None = None

    def values(self, states: Choices) -> Floats:
        """For rows that have a state for each of its columns."""
        if self.cells > MOST_REMEMBERED or not self.columns:
            return self.worked_out(states)
        if self._known is None:
            is_small = self.cells * self.outcomes <= FILLED_AT_ONCE
            every_state = [[*range(size - 1), FREE] for size in self.sizes]
            self._known = self.filled(every_state).ravel() if is_small else np.full(self.cells, np.nan)
        cells = np.ravel_multi_index(tuple(states.T), self.sizes, mode="wrap")
        if (unknown := np.isnan(self._known[cells])).any():
            fresh, first = np.unique(cells[unknown], return_index=True)
            self._known[fresh] = self.worked_out(states[unknown][first])
        checkpoint(15, 4 * states.size)
        return np.asarray(self._known[cells])

    def filled(self, states: Sequence[Sequence[int]]) -> Floats:
        """For every combination of these states of its columns, with an axis for each."""
        shape = [len(own) for own in states]
        rows = np.empty((math.prod(shape), len(shape)), dtype=np.int8)
        for place, own in enumerate(states):
            rows[:, place] = np.tile(np.repeat(own, math.prod(shape[place + 1 :])), math.prod(shape[:place]))
        return self.worked_out(rows).reshape(shape)

    def worked_out(self, states: Choices) -> Floats:
        """Without looking anything up, so a state may also be BEST."""
        funding = {**self._settled, **dict(zip(self._names, states.T, strict=True))}
        return self._term.weight * self._term.shares_of_time(funding, len(states))


class TableEvaluator:
    """Its network has a node for each option, and a last node that stands for the risk.

    No target is short for more than all the time, so the sum of its tables is capped at its weight.
    """

    def __init__(self, chain: SupplyChain, terms: Sequence[Term]) -> None:
        self.network = _network_of_options(chain, {name for term in terms for name in term.options})
        settled = funding_of(chain, {})
        self.tables = [Table(term, self.network, settled) for term in terms]
        self.exact = all(table.exact for table in self.tables)
        grouped: dict[str, list[Table]] = {}
        for table in self.tables:
            grouped.setdefault(table.target, []).append(table)
        self._by_target = [(chain.target_weights[target][-1], tables) for target, tables in grouped.items()]

    def interval(self, risk: float) -> Interval | None:
        return None if self.exact else interval_of(risk, SAMPLES)

    def risks(self, choices: Choices) -> Floats:
        capped = (np.minimum(self._sum(tables, choices), most) for most, tables in self._by_target)
        return sum(capped, np.zeros(len(choices)))

    def is_a_plain_sum(self) -> bool:
        """Whether the plans that are best for the sum of the tables are also best with each target's part capped."""
        nothing = self.network.no_choices()
        is_capped = any(self._sum(tables, nothing)[0] > most + SAME_RISK for most, tables in self._by_target)
        return not is_capped or len(self._by_target) == 1

    @staticmethod
    def _sum(tables: Sequence[Table], choices: Choices) -> Floats:
        return sum((table.values(choices[:, table.columns]) for table in tables), np.zeros(len(choices)))

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        nodes, most = self.network.nodes, self.network.most_states
        asked = np.arange(most) < np.array([node.size - 1 for node in nodes])[:, None]
        asked = asked if wanted is None else asked & wanted
        # The last column stands for releasing a node.
        moves = np.hstack([asked, (choices != FREE).any(axis=0)[:, None]])
        risk, more = np.zeros(len(choices)), np.zeros((len(choices), *moves.shape))
        for cap, tables in self._by_target:
            own, own_more = np.zeros(len(choices)), np.zeros(more.shape)
            for table in tables:
                places, states = np.nonzero(moves[table.columns])
                rows = np.repeat(choices[:, None, table.columns], 1 + len(places), axis=1)
                rows[:, np.arange(1, 1 + len(places)), places] = np.where(states == most, FREE, states)
                values = table.values(rows.reshape(len(choices) * (1 + len(places)), len(table.columns)))
                values = values.reshape(len(choices), -1)
                own += values[:, 0]
                own_more[:, np.array(table.columns, dtype=int)[places], states] += values[:, 1:] - values[:, :1]
                checkpoint(25, rows.size)
            risk += np.minimum(own, cap)
            more += np.minimum(own[:, None, None] + own_more, cap) - np.minimum(own, cap)[:, None, None]
        after = np.maximum(risk[:, None, None] + more, 0)
        return Changes(risk, np.where(asked, after[..., :-1], np.inf), after[..., -1])


def _network_of_options(chain: SupplyChain, used: set[str]) -> Network:
    """A participant is on offer only in its first state, since a stop for good never helps."""
    nodes, costs = list[Node](), dict[tuple[int, int], float]()
    for name in (name for name in chain.names if name in used):
        states = chain.states_of(name) if name in chain.measure_by_name else chain.states_of(name)[:1]
        prices = chain.for_sale(name)
        if states[0] in prices:
            costs |= {(len(nodes), number): prices[state] for number, state in enumerate(states)}
            nodes.append(Node(name, (*states, UNFUNDED), (), np.eye(len(states) + 1)[-1]))
    risk = Node.rule("", (), np.array([1.0, 0.0]), tuple(((option,), 1.0) for option in range(len(nodes))))
    return Network((*nodes, risk), {len(nodes): np.array([0.0, 1.0])}, costs)
