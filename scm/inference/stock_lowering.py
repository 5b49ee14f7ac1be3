"""From a timed model to numbered nodes with two states, which the rest of inference and the search already know.

Each node stands for the event that a backlog is longer than some number of days, its *edge*. A target is short when
its backlog passes the edge 0. A stock of 30 days moves the edge by 30 for all that lies upstream of it, so a
participant has one node for each edge at which some plan may ask about it. A measure is a *switch*, as in a model
without time, and a node *picks* one of its parents by the state of that switch. See docs/method.md.
"""

import bisect
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from scm import limits
from scm.clock import checkpoint
from scm.inference.network import ALWAYS, NEVER, Network, Node
from scm.inference.paths import Link, lost_shares
from scm.model import Hazard, Input, Level, Measure, Participant, Rule, SupplyChain
from scm.model.outages import Outages
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN

# The state of a switch that is left alone.
UNSET = ""
# A node's position, NEVER or ALWAYS, given an edge and the factor by which outages are shortened.
Event = Callable[[float, float], int]


@dataclass(frozen=True)
class Scope:
    """What to lower, and how.

    - `targets` are asked whether they are short, each with its weight.
    - `gated` can be forced into a state by a plan. `settled` measures have a given level, or UNSET, and get no switch.
    - `joint` keeps the dependence between one cause's edges. Without it they are independent, which is still exact if
      no plan asks about a cause at two edges.
    - For a lower bound, the links in `cut` never fail, and each hazard in `ages` has just passed that age.
      A negative age means that it is absent.
    """

    targets: Mapping[str, float]
    gated: Collection[str] = ()
    settled: Mapping[str, str] = field(default_factory=dict)
    joint: bool = False
    cut: Collection[Link] = ()
    ages: Mapping[str, float] = field(default_factory=dict)


class StockLowering:
    """`edges` has those of each participant and hazard. If it had to be `rounded`, every stock counts as no smaller."""

    def __init__(self, chain: SupplyChain, scope: Scope) -> None:
        self.chain, self.scope, self.rounded = chain, scope, False
        self.nodes: list[Node] = []
        self.edges: dict[str, list[float]] = {}
        self._shared: dict[object, int] = {}
        self._events: dict[tuple[str, float], int] = {}
        self._own_edges: dict[str, list[float]] = {}
        people = self._find_edges()
        for participant in reversed(people):
            checkpoint()
            for edge in self.edges[participant.name]:
                self._events[participant.name, edge] = self._participant(participant, edge)

    def short(self, name: str, edge: float = 0) -> int:
        """The event that a participant's backlog passes this edge, or the next one that was kept."""
        edges = self.edges[name]
        return self._events[name, edges[bisect.bisect_left(edges, _tidy(edge))]]

    def network(self, targets: Mapping[int, float] | None = None, **facts: Any) -> Network:
        """Call it last. `targets` are events with their weights, in place of the scope's."""
        given = targets.items() if targets else ((self.short(name), w) for name, w in self.scope.targets.items())
        # Each target gets a node of its own, since two may be the same event, or one may be certain.
        weights = {self._own_node(event): np.array([0.0, weight]) for event, weight in list(given)}
        costs = {
            (position, node.states.index(state)): cost
            for position, node in enumerate(self.nodes)
            for state, cost in (self.chain.for_sale(node.name).items() if node.name else ())
        }
        return Network(tuple(self.nodes), weights, costs, **facts)

    def _own_node(self, event: int) -> int:
        return self._chance(float(event == ALWAYS)) if event < 0 else self._rule([((event,), 1.0)])

    def _find_edges(self) -> list[Participant]:
        """Everyone who is asked about, from the targets upstream."""
        chain, asked = self.chain, defaultdict[str, set[float]](set, {name: {0.0} for name in self.scope.targets})
        people = sorted(map(chain.__getitem__, chain.upstream_of(*asked)), key=lambda p: (-p.echelon, p.name))
        people = [p for p in people if p.name in asked and self._ask_upstream(p, asked)]
        self.edges |= {name: sorted(asked[name]) for name in chain.hazard_by_name if name in asked}
        return people

    def _ask_upstream(self, participant: Participant, asked: dict[str, set[float]]) -> bool:
        checkpoint()
        name = participant.name
        self.edges[name] = self._few(asked[name])
        own = self._own_edges[name] = self._behind(self.edges[name], participant.stock, self._against(name, EVERYTHING))
        for hazard in self.chain.hazards_on.get(name, ()):
            asked[hazard.name].update(own)
        for number, needed in enumerate(_inputs(participant)):
            behind = self._behind(own, needed.stock, self._against(name, INPUT, needed.name))
            for source, lost in self._sources(name, number, needed).items():
                if (name, number, source) not in self.scope.cut:
                    asked[source].update(_tidy(edge / lost) for edge in behind)
        return True

    def _behind(self, edges: Iterable[float], stock: float | None, measures: Sequence[Measure]) -> list[float]:
        """The edges that lie behind a stock, whichever of these measures add to it."""
        found = {_tidy(edge + (stock or 0)) for edge in edges}
        for measure in measures:
            found = {_tidy(edge + ((level and level.days) or 0)) for edge in found for level in self._levels(measure)}
        return sorted(found)

    def _few(self, edges: set[float]) -> list[float]:
        found = sorted(edges)
        if self.scope.joint or len(found) <= limits.BANDS:
            return found
        self.rounded = True
        return [found[place] for place in np.linspace(0, len(found) - 1, limits.BANDS).round().astype(int)]

    def _sources(self, name: str, number: int, needed: Input) -> Mapping[str, float]:
        """How fast the stock drains while each source is missing, as a share of the whole need."""
        return {
            **dict.fromkeys(needed.sources, 1.0),
            **(lost_shares(self.chain)[name, number] if needed.shares else {}),
        }

    def _against(self, name: str, cause: str, which: str = "") -> Sequence[Measure]:
        return self.chain.measures_against.get((name, cause, which), ())

    def _levels(self, measure: Measure) -> list[Level | None]:
        """The levels that can be in force. None stands for not funding it, and comes last."""
        state = self.scope.settled.get(measure.name, measure.settled)
        return [*measure.levels, None] if state is None else [measure.level(state) if state else None]

    def _participant(self, participant: Participant, edge: float) -> int:
        name = participant.name
        aid, causes = self._against(name, EVERYTHING), self._once(name, partial(self._any_cause, participant))
        event = self._helped(aid, name, causes, _tidy(edge + (participant.stock or 0)))
        for opener in (measure for measure in self._against(name, "") if not measure.customers):
            event = self._pick(opener, lambda level, event=event: event if level else ALWAYS)  # type: ignore[misc]
        return self._gated(name, event)

    def _any_cause(self, participant: Participant, edge: float, _factor: float) -> int:
        name, outages = participant.name, participant.outages
        causes: list[tuple[tuple[int, ...], float]] = []
        if outages:
            own = partial(self._age, name, outages, self._own_edges[name])
            causes.append(((self._helped(self._against(name, OWN), name, own, edge),), 1.0))
        for number, needed in enumerate(_inputs(participant)):
            supply = self._once((name, number), partial(self._supply, name, number, needed))
            measures, behind = self._against(name, INPUT, needed.name), _tidy(edge + (needed.stock or 0))
            causes.append(
                self._passed(name, number, self._helped(measures, name, supply, behind, number), needed.impact)
            )
        for hazard in self.chain.hazards_on.get(name, ()):
            strikes = self._once(hazard.name, partial(self._hazard, hazard))
            event = self._helped(self._against(name, HAZARD, hazard.name), name, strikes, edge)
            causes.append(self._passed(name, hazard.name, event, hazard.hits[name]))
        return self._any(causes)

    def _supply(self, name: str, number: int, needed: Input, edge: float, _factor: float) -> int:
        """An input is as good as its best alternative. Its sources with shares count as one, drawn by those shares."""
        events = {}
        for source, lost in self._sources(name, number, needed).items():
            events[source] = NEVER if (name, number, source) in self.scope.cut else self.short(source, edge / lost)
            for deal in (m for m in self._against(source, "") if name in m.customers):
                if (name, number, source) not in self.scope.cut:
                    events[source] = self._pick(deal, lambda level, e=events[source]: e if level else ALWAYS)  # type: ignore[misc]
        drawn, so_far = ALWAYS, 0.0
        for source, share in needed.shares.items():
            so_far += share
            if so_far == share:
                drawn = events.pop(source)
            elif (event := events.pop(source)) != drawn:
                draw = self._draw((name, number, source), share / so_far)
                drawn = self._add(Node.picking(draw, [drawn, event], 2))
        return self._any([((drawn, *events.values()), 1.0)])

    def _hazard(self, hazard: Hazard, edge: float, _factor: float) -> int:
        name = hazard.name
        if name in self.scope.ages:
            return ALWAYS if edge <= self.scope.ages[name] else NEVER
        assert hazard.outages
        age = partial(self._age, name, hazard.outages, self.edges[name])
        return self._gated(name, self._helped(self._against("", HAZARD, name), name, age, edge))

    def aged_between(self, hazard: Hazard, least: float, most: float) -> int:
        """The event that a hazard is going on, and that its age is between these two."""

        def aged(_edge: float, factor: float) -> int:
            assert hazard.outages
            older_than = hazard.outages.scaled(factor).chance_older_than
            return self._chance(max(0.0, older_than(least) - older_than(most)))

        return self._helped(self._against("", HAZARD, hazard.name), hazard.name, aged, 0)

    def both(self, first: int, second: int) -> int:
        return self._any([((first, second), 1.0)])

    def _age(self, name: str, outages: Outages, edges: Sequence[float], edge: float, factor: float) -> int:
        """The event that an outage is older than the edge. Several edges follow from one node with a state a band."""
        older_than = outages.scaled(factor).chance_older_than
        if not self.scope.joint or len(edges) == 1:
            return self._remembered(("age", name, edge, factor), lambda: self._chance(older_than(edge)))
        chances = -np.diff([1.0, *map(older_than, edges), 0.0])
        bands = self._remembered(("bands", name, factor), lambda: self._add(Node("", (), (), np.maximum(chances, 0))))
        passed = (np.arange(len(chances)) > edges.index(edge)).astype(float)
        table = np.column_stack([1 - passed, passed])
        return self._remembered(("age", name, edge, factor), lambda: self._add(Node("", (), (bands,), table)))

    def _helped(
        self, measures: Sequence[Measure], owner: str, event: Event, edge: float, which: int = 0, factor: float = 1
    ) -> int:
        """An event, once each of these measures has added to a stock, shortened the outages or blocked the cause."""
        if not measures:
            return event(edge, factor)
        measure, *others = measures

        def under(level: Level | None) -> int:
            days, shortens = (level.days or 0, level.shortens or 0) if level else (0, 0)
            rest = self._helped(others, owner, event, _tidy(edge + days), which, factor * (1 - shortens))
            if not level or level.effect != "cuts":
                return rest
            return self._any([self._passed(owner, (measure.name, level.name, which), rest, 1 - level.cuts)])

        return self._remembered((measure.name, owner, which, edge, factor), lambda: self._pick(measure, under))

    def _pick(self, measure: Measure, under: Callable[[Level | None], int]) -> int:
        events = [under(level) for level in self._levels(measure)]
        if len(events) == 1:
            return events[0]
        states = (*(level.name for level in measure.levels), UNSET)
        return self._add(Node.picking(self._switch(measure.name, states), events, 2))

    def _gated(self, name: str, event: int) -> int:
        """A participant or a hazard that a plan may force into its first or its last state."""
        first, last = self.chain.states_of(name)
        if name in self.chain.forced:
            event = ALWAYS if self.chain.forced[name] == last else NEVER
        if name not in self.scope.gated:
            return event
        return self._add(Node.picking(self._switch(name, (first, UNSET, last)), [NEVER, event, ALWAYS], 2))

    def _switch(self, name: str, states: tuple[str, ...]) -> int:
        return self._remembered(
            name, lambda: self._add(Node(name, states, (), np.eye(len(states))[states.index(UNSET)]))
        )

    def _passed(self, owner: str, which: object, event: int, chance: float) -> tuple[tuple[int, ...], float]:
        """An event that is passed on with a chance. The same draw decides that at every edge."""
        is_asked_twice = self.scope.joint and len(self._own_edges.get(owner) or self.edges[owner]) > 1
        if is_asked_twice and 0 < chance < 1 and event != NEVER:
            return (event, self._draw((owner, which), chance)), 1.0
        return (event,), chance

    def _draw(self, key: object, chance: float) -> int:
        return self._remembered(("draw", key), lambda: self._chance(chance))

    def _any(self, causes: Iterable[tuple[tuple[int, ...], float]]) -> int:
        """The event that, for at least one of the causes, all its events happen and are passed on."""
        inputs, spared = [], 1.0
        for events, chance in causes:
            if chance and NEVER not in events:
                if sources := tuple(dict.fromkeys(event for event in events if event != ALWAYS)):
                    inputs.append((sources, chance))
                else:
                    spared *= 1 - chance
        if not spared or (spared == 1 and not inputs):
            return NEVER if spared else ALWAYS
        if spared == 1 and len(inputs) == len(inputs[0][0]) == inputs[0][1] == 1:
            return inputs[0][0][0]
        return self._rule(inputs, 1 - spared)

    def _chance(self, chance: float) -> int:
        return self._rule([], chance)

    def _rule(self, inputs: Iterable[tuple[tuple[int, ...], float]], own: float = 0) -> int:
        return self._add(Node.rule("", (), np.array([1 - own, own]), tuple(inputs)))

    def _add(self, node: Node) -> int:
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _once(self, key: object, event: Event) -> Event:
        return lambda edge, factor: self._remembered(("event", key, edge), lambda: event(edge, factor))

    def _remembered(self, key: object, make: Callable[[], int]) -> int:
        if key not in self._shared:
            self._shared[key] = make()
        return self._shared[key]


def _inputs(participant: Participant) -> tuple[Input, ...]:
    assert isinstance(participant.behaviour, Rule)
    return participant.behaviour.inputs


def _tidy(edge: float) -> float:
    """So that sums of the same stocks in another order are one edge."""
    return float(f"{edge:.13g}")
