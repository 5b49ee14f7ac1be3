"""Where the network's boxes and links go: echelons as columns, few crossings, and minor suppliers grouped.

Lengths are pixels at the chart's least width, with y running down. A wider chart stretches x.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from statistics import fmean

import networkx as nx

from scm.analysis.criticality import protected_and_failed
from scm.charts.box_text import fitted
from scm.charts.needs import Dot, Need, needs_of, upstream_boxes
from scm.clock import checkpoint
from scm.inference import infer, single_changes
from scm.model import SupplyChain

Position = tuple[float, float]
# A column is cut down to this many boxes, but only in a chain of more than MOST_UNGROUPED.
MOST_ROWS, MOST_UNGROUPED = 12, 30
# From the top: each box's first name, or for a lane that name and its column, with how far down it lay.
Order = tuple[tuple[object, float], ...]
PASSES, FRESH_STARTS = 5, 12
LEAST_WIDTH, LEAST_PITCH, WIDEST_BOX, BOX_SHARE = 620, 134, 128, 0.63
LINE_HEIGHT, TEXT_PADDING = 1.3, 3
# The room for a link that enters a box, for one that alternatives join, and the way from a join to its box.
PORT, JOIN, STEM, LABEL = 8, 18, 17, 9
LEAST_GAP, WIDEST_GAP = 9, 26
CURVE_STEPS, ROOMY_PORTS = 12, 5
# A gap is crowded if more than MOST_WITH_FIGURES links with figures end in it. It then gets a stem that is long enough
# for the days of stock, and room for each link, as long as the whole still fits the briefing's page.
MOST_WITH_FIGURES, LONG_STEM, ROOM_A_LINK, WIDEST_CROWDED = 12, 42, 4, 780


@dataclass(frozen=True)
class Box:
    left: float
    right: float
    top: float
    bottom: float

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


@dataclass(frozen=True)
class Link:
    """Each source has a route to `gate`. From there, one stem runs to `port` on the customer's left side."""

    need: Need
    routes: tuple[tuple[Position, ...], ...]
    gate: Position
    port: Position
    is_crowded: bool


@dataclass(frozen=True, eq=False)
class Layout:
    """`columns` has the middle of each echelon, `names` the lines in each box, and `upstream` is `upstream_boxes`."""

    columns: dict[int, float]
    boxes: dict[Dot, Box]
    links: list[Link]
    names: dict[Dot, tuple[str, ...]]
    upstream: list[list[int]]
    width: float
    height: float
    font_size: float
    order: Order


@lru_cache(maxsize=16)
def layout(chain: SupplyChain, focus: str | None = None, order: Order = ()) -> Layout:
    """Links bend only between columns. They pass an echelon that they skip in a lane of their own, so cross no box.

    Boxes that were in an earlier layout's `order` keep it.
    """
    dots = _dots(chain, focus)
    echelons = sorted({chain[name].echelon for name in dots})
    column = {dot: echelons.index(chain[name].echelon) for name, dot in dots.items()}
    width = max(LEAST_WIDTH, LEAST_PITCH * (len(echelons) - 1 + BOX_SHARE))
    box_width = min(WIDEST_BOX, width * BOX_SHARE / (len(echelons) - 1 + BOX_SHARE))
    font_size = 12 if box_width > 100 else 11
    room = (box_width - 2 * TEXT_PADDING) / font_size
    names = {dot: fitted(f"{len(dot):,} others" if dot[1:] else dot[0], room) for dot in column}

    needs: dict[Dot, list[Need]] = {dot: [] for dot in column}
    graph = nx.Graph()
    graph.add_nodes_from((dot, {"column": place}) for dot, place in column.items())
    for need in needs_of(chain, dots):
        needs[need.customer].append(need)
        for source in need.sources:
            # Links from one box share their lanes, so that a hub does not fill the columns that it skips.
            lanes = [(source, place) for place in range(column[source] + 1, column[need.customer])]
            graph.add_nodes_from((lane, {"column": lane[1]}) for lane in lanes)
            nx.add_path(graph, [source, *lanes, need.customer])
    crowds = _crowds(needs, column)
    lefts, width = _lefts(len(echelons), box_width, width, crowds)
    stems = [STEM] * len(echelons)
    for place in crowds:
        if lefts[place] - lefts[place - 1] - box_width > 2 * LONG_STEM:
            stems[place] = LONG_STEM
    heights: dict[object, float] = dict.fromkeys(graph, 2.0)
    for dot, lines in names.items():
        text = (len(lines) + (2 if dot[1:] else 1)) * font_size * LINE_HEIGHT + 2 * TEXT_PADDING + 1
        heights[dot] = max(text, sum(_port_rooms(needs[dot])) + PORT)
    keys = {node: node[0] if isinstance(node, Dot) else (node[0][0], node[1]) for node in graph}
    earlier = dict(order if not focus else ())
    known = {node: earlier[key] for node, key in keys.items() if key in earlier}
    layers = _as_before(graph, known, len(echelons)) if 2 * len(known) > len(keys) else _untangled(graph, len(echelons))
    y, height = _levelled(graph, layers, heights)
    boxes = {
        dot: Box(lefts[place], lefts[place] + box_width, y[dot] - heights[dot] / 2, y[dot] + heights[dot] / 2)
        for dot, place in column.items()
    }

    def way(source: Dot, customer: Dot) -> list[Position]:
        stops = [(boxes[source].right, y[source])]
        for place in range(column[source] + 1, column[customer]):
            stops += [(lefts[place] - stems[place], y[source, place]), (lefts[place] + box_width, y[source, place])]
        return stops

    links = []
    for dot, box in boxes.items():
        ways = {need: [way(source, dot) for source in need.sources] for need in needs[dot]}
        links += _entering(box, ways, stems[column[dot]], column[dot] in crowds)
    columns = {echelon: left + box_width / 2 for echelon, left in zip(echelons, lefts, strict=True)}
    order = tuple((key, y[node]) for node, key in keys.items())
    return Layout(columns, boxes, links, names, upstream_boxes(chain, list(boxes)), width, height, font_size, order)


def _crowds(needs: dict[Dot, list[Need]], column: dict[Dot, int]) -> dict[int, int]:
    """The columns that have a crowded gap before them, each with its number of links that have figures."""
    counts = Counter[int]()
    for dot, own in needs.items():
        counts[column[dot]] += sum(len(need.sources) for need in own if need.has_figures)
    return {place: count for place, count in counts.items() if count > MOST_WITH_FIGURES}


def _lefts(columns: int, box_width: float, width: float, crowds: dict[int, int]) -> tuple[list[float], float]:
    """The left side of each column, and the `width` once the crowded gaps have grown."""
    if columns == 1:
        return [(width - box_width) / 2], width
    gap = (width - columns * box_width) / (columns - 1)
    wanted = [max(0, LONG_STEM + ROOM_A_LINK * crowds.get(place, 0) - gap) for place in range(1, columns)]
    added = min(sum(wanted), max(0, WIDEST_CROWDED - width))
    pitches = (box_width + gap + added * own / (sum(wanted) or 1) for own in wanted)
    return [0, *itertools.accumulate(pitches)], width + added


def _as_before(graph: nx.Graph, known: dict[object, float], columns: int) -> list[list[object]]:
    """A new node goes level with its neighbours."""

    def level(node: object) -> float:
        return known[node] if node in known else fmean([known[n] for n in graph[node] if n in known] or [math.inf])

    return [sorted((n for n, at in graph.nodes(data="column") if at == column), key=level) for column in range(columns)]


def _port_rooms(needs: list[Need]) -> list[float]:
    """Many plain links move closer together, so that their box does not tower."""
    plain = max(sum(not need.has_alternatives for need in needs), ROOMY_PORTS)
    return [(JOIN if need.has_alternatives else PORT * ROOMY_PORTS / plain) + _label_room(need) for need in needs]


def _label_room(need: Need) -> float:
    """The days of stock stand above the link."""
    return LABEL if need.can_have_stock else 0


def _entering(box: Box, ways: dict[Need, list[list[Position]]], stem: float, is_crowded: bool) -> list[Link]:
    """Each need enters at a place of its own, in the order in which its links arrive."""
    order = sorted(ways, key=lambda need: fmean(way[-1][1] for way in ways[need]))
    rooms = _port_rooms(order)
    stretch = (box.bottom - box.top - PORT) / max(sum(rooms), 1)
    links, top = [], box.top + PORT / 2
    for need, room in zip(order, rooms, strict=True):
        level = top + (room + _label_room(need)) * stretch / 2
        top += room * stretch
        gate = (box.left - stem, level)
        routes = tuple(_curved([*way, gate]) for way in ways[need])
        links.append(Link(need, routes, gate, (box.left, level), is_crowded))
    return links


def _curved(stops: list[Position]) -> tuple[Position, ...]:
    """A line that is level at each stop."""
    line = stops[:1]
    for (x, y), (next_x, next_y) in itertools.pairwise(stops):
        steps = CURVE_STEPS if abs(next_y - y) > 1 else 1
        for t in (step / steps for step in range(1, steps + 1)):
            across, down = 1.2 * t * (1 - t) ** 2 + 1.8 * t * t * (1 - t) + t**3, t * t * (3 - 2 * t)
            line.append((x + (next_x - x) * across, y + (next_y - y) * down))
    return tuple(line)


def _levelled(
    graph: nx.Graph, layers: list[list[object]], heights: dict[object, float]
) -> tuple[dict[object, float], float]:
    """The middle of each node, as level with its neighbours as its column allows, and the height of the whole."""
    filled = [sum(heights[node] for node in layer) for layer in layers]
    gap = max(LEAST_GAP, min(WIDEST_GAP, 105 / max(map(len, layers))))
    whole = max(used + gap * len(layer) for used, layer in zip(filled, layers, strict=True))
    packed: dict[object, float] = {}
    slacks = []
    for used, layer in zip(filled, layers, strict=True):
        spacing = min(WIDEST_GAP, (whole - used) / len(layer), 1.6 * gap)
        ends = itertools.accumulate(heights[node] + spacing for node in layer)
        packed |= {node: end - (heights[node] + spacing) / 2 for node, end in zip(layer, ends, strict=True)}
        slacks.append(whole - used - spacing * len(layer))
    y = {node: packed[node] + slack / 2 for layer, slack in zip(layers, slacks, strict=True) for node in layer}
    for layer, slack in list(zip(layers, slacks, strict=True)) * PASSES:
        wanted = [fmean([y[other] for other in graph[node]] or [y[node]]) - packed[node] for node in layer]
        # Shifts that never fall along a column keep its nodes apart.
        pushed_down, pushed_up = itertools.accumulate(wanted, max), list(itertools.accumulate(wanted[::-1], min))[::-1]
        for node, down, up in zip(layer, pushed_down, pushed_up, strict=True):
            y[node] = packed[node] + min(max((down + up) / 2, 0), slack)
    return y, whole


def needs_grouping(chain: SupplyChain) -> bool:
    sizes = Counter(participant.echelon for participant in chain.participants)
    return len(chain.participants) > MOST_UNGROUPED and max(sizes.values()) > MOST_ROWS


def _dots(chain: SupplyChain, focus: str | None) -> dict[str, Dot]:
    shown = _neighbourhood(chain, focus) if focus else chain.by_name.keys()
    columns = defaultdict(list)
    for participant in chain.downstream_order:
        if participant.name in shown:
            columns[participant.echelon].append(participant.name)
    dots = {name: Dot([name]) for names in columns.values() for name in names}
    crowded = [names for names in columns.values() if len(names) > MOST_ROWS and len(shown) > MOST_UNGROUPED]
    rank = _ranks(chain) if crowded else {}
    groups: dict[str, Dot] = {}
    for names in crowded:
        minor = Dot(sorted(names, key=lambda name: -2 if name == focus else rank.get(name, -1))[MOST_ROWS - 1 :])
        groups |= dict.fromkeys(minor, minor)
    return {**dots, **groups}


def _ranks(chain: SupplyChain) -> dict[str, int]:
    """Who accounts for most of the risk comes first. A lone target has no rank, and is always shown."""
    caused = {entry.name: round(entry.removed, 12) for entry in protected_and_failed(chain, single_changes(chain, {}))}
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
