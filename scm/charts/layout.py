"""Where the network's nodes go: echelons as columns, few crossings, and minor suppliers grouped."""

import itertools
import random
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

import networkx as nx

from scm.analysis.criticality import secured_and_failed
from scm.clock import checkpoint
from scm.inference import infer, single_changes
from scm.model import SupplyChain


class Dot(tuple[str, ...]):
    """The participants that one dot stands for: one, or a group of minor ones."""

    def __hash__(self) -> int:
        """A group can have thousands of members, and is looked up once for each."""
        return hash(self[:1])


Position = tuple[float, float]
MOST_ROWS = 12
PASSES, FRESH_STARTS = 5, 12


@dataclass(frozen=True)
class Layout:
    """Columns are one unit apart, and rows at least one. A route passes between the dots of echelons that it skips."""

    echelons: tuple[int, ...]
    positions: dict[Dot, Position]
    routes: dict[tuple[Dot, Dot], list[Position]]
    rows: float


@lru_cache(maxsize=16)
def layout(chain: SupplyChain, focus: str | None = None) -> Layout:
    dots = _dots(chain, focus)
    echelons = sorted({chain[name].echelon for name in dots})
    column = {echelon: place for place, echelon in enumerate(echelons)}
    graph = nx.Graph()
    graph.add_nodes_from((dot, {"column": column[chain[name].echelon]}) for name, dot in dots.items())
    paths: dict[tuple[Dot, Dot], list[object]] = {}
    for name, dot in dots.items():
        checkpoint()
        for supplier in (supplier for supplier in chain[name].suppliers if supplier in dots):
            # Links from one dot share their waypoints, so that a hub does not fill the columns that it skips.
            between = [
                (dots[supplier], c) for c in range(column[chain[supplier].echelon] + 1, column[chain[name].echelon])
            ]
            graph.add_nodes_from((waypoint, {"column": waypoint[1], "room": 0.45}) for waypoint in between)
            paths[dots[supplier], dot] = [dots[supplier], *between, dot]
            nx.add_path(graph, paths[dots[supplier], dot])
    layers = _untangled(graph, len(echelons))
    placed = nx.multipartite_layout(graph, subset_key=dict(enumerate(layers)))
    rooms = [[graph.nodes[node].get("room", 1.0) for node in layer] for layer in layers]
    rows = max(map(sum, rooms))
    where: dict[object, Position] = {}
    for x, (layer, room) in enumerate(zip(layers, rooms, strict=True)):
        # NetworkX spaces a column evenly. Waypoints need less room than dots, and short columns can spread out.
        stretch = min(rows / sum(room), 1.6)
        for node, size, end in zip(
            sorted(layer, key=lambda n: placed[n][1]), room, itertools.accumulate(room), strict=True
        ):
            where[node] = (x, round((end - size / 2 - sum(room) / 2) * stretch, 3))
    routes = {link: [where[node] for node in path] for link, path in paths.items()}
    return Layout(tuple(echelons), {dot: where[dot] for dot in dots.values()}, routes, rows)


def needs_grouping(chain: SupplyChain) -> bool:
    return any(len(dot) > 1 for dot in layout(chain).positions)


def _dots(chain: SupplyChain, focus: str | None) -> dict[str, Dot]:
    shown = _neighbourhood(chain, focus) if focus else chain.by_name.keys()
    columns = defaultdict(list)
    for participant in chain.downstream_order:
        if participant.name in shown:
            columns[participant.echelon].append(participant.name)
    dots = {name: Dot([name]) for names in columns.values() for name in names}
    crowded = [names for names in columns.values() if len(names) > MOST_ROWS]
    rank = _ranks(chain) if crowded else {}
    groups: dict[str, Dot] = {}
    for names in crowded:
        minor = Dot(sorted(names, key=lambda name: -2 if name == focus else rank.get(name, -1))[MOST_ROWS - 1 :])
        groups |= dict.fromkeys(minor, minor)
    return {**dots, **groups}


def _ranks(chain: SupplyChain) -> dict[str, int]:
    """Who accounts for most of the risk comes first. A lone target has no rank, and is always shown."""
    caused = {entry.name: round(entry.removed, 12) for entry in secured_and_failed(chain, single_changes(chain, {}))}
    if not chain.further_targets:
        return {name: place for place, name in enumerate(caused)}
    marginals = infer(chain, {}).marginals
    for name, weights in chain.target_weights.items():
        caused[name] = sum(weight * chance for weight, chance in zip(weights, marginals[name].values(), strict=True))
    return {name: place for place, name in enumerate(sorted(caused, key=lambda name: -caused[name]))}


def _neighbourhood(chain: SupplyChain, focus: str) -> set[str]:
    """Two links upstream, and everyone downstream."""
    near = {focus, *chain[focus].suppliers}
    near.update(supplier for name in chain[focus].suppliers for supplier in chain[name].suppliers)
    downstream = {focus}
    for participant in chain.downstream_order:
        if not downstream.isdisjoint(participant.suppliers):
            downstream.add(participant.name)
    return near | downstream


def _untangled(graph: nx.Graph, columns: int) -> list[list[object]]:
    """Sweep back and forth, moving each node to the mean place of its neighbours, and keep the best order met."""
    layers: list[list[object]] = [[] for _ in range(columns)]
    for node, column in graph.nodes(data="column"):
        layers[column].append(node)
    best = (_crossings(graph, layers), list(layers))
    rng = random.Random(0)
    for number in range(PASSES * (FRESH_STARTS if graph.number_of_edges() < 120 else 1)):
        if number and number % PASSES == 0:
            layers = [rng.sample(layer, len(layer)) for layer in layers]
        for fixed, moved in itertools.pairwise(range(columns)[:: 1 if number % 2 else -1]):
            checkpoint()
            place = {node: (index + 0.5) / len(layers[fixed]) for index, node in enumerate(layers[fixed])}
            pull = {}
            for index, node in enumerate(layers[moved]):
                near = [place[other] for other in graph[node] if other in place]
                pull[node] = sum(near) / len(near) if near else (index + 0.5) / len(layers[moved])
            layers[moved] = sorted(pull, key=pull.__getitem__)
        best = min(best, (_crossings(graph, layers), list(layers)), key=lambda entry: entry[0])
    return best[1]


def _crossings(graph: nx.Graph, layers: list[list[object]]) -> int:
    count = 0
    for left, right in itertools.pairwise(layers):
        checkpoint()
        place = {node: index for index, node in enumerate(right)}
        links = [(index, place[other]) for index, node in enumerate(left) for other in graph[node] if other in place]
        count += sum((a - c) * (b - d) < 0 for (a, b), (c, d) in itertools.combinations(links, 2))
    return count
