"""The figures beside the network's links. One that has no room is shortened, or left to its customer's hover."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from scm.arrays import Floats
from scm.charts import theme
from scm.charts.box_text import ems
from scm.charts.layout import JOIN, Box, Layout, Link, Position
from scm.charts.marks import Marks
from scm.charts.needs import Dot
from scm.charts.theme import Json, scatter
from scm.model.participant import Spare
from scm.text import percent, significant

FONT_SIZE, LINE_PIXELS, STANDBY = 10, 13, "standby"
# Places for a label are tried a STEP apart along its link. Within CLEARANCE of another link, it could belong to either.
STEP, CLEARANCE = 3, 6
# More links than this, its own included, make a label that they run through hard to read.
MOST_BEHIND = 3
# The room that is kept for a stock, whatever the plan adds. So no label moves with the budget.
STOCK_WIDTH = FONT_SIZE * ems("000 d")


class Label(NamedTuple):
    """`side` is Plotly's text position. `ends` are the customer, and then the sources."""

    x: float
    y: float
    text: str
    side: str
    ends: tuple[Dot, ...]


def label_traces(placed: Layout, marks: Mapping[str, Marks]) -> list[Json]:
    stocks, shares = list(_stock_labels(placed, marks)), list(_share_labels(placed))
    if not (stocks or shares):
        return []
    place = {dot: index for index, dot in enumerate(placed.boxes)}
    across, down, texts, sides, ends = map(list, zip(*shares, *stocks, strict=True))
    font = {"size": FONT_SIZE, "color": theme.INK, "shadow": "auto"}
    meta = [[place[dot] for dot in own] for own in ends]
    traces = [scatter(across, down, "text", text=texts, textposition=sides, textfont=font, meta=meta)]
    if stocks:
        traces.append(scatter([None], [None], "markers", "d: days of stock", marker={"color": theme.PAPER}))
    if any("+" in label.text for label in shares):
        traces.append(scatter([None], [None], "markers", "+: spare share of the need", marker={"color": theme.PAPER}))
    return traces


def _stock_place(link: Link) -> Position:
    """The lower right corner of the label, where the link enters its customer."""
    return link.port[0] - 5, link.port[1] - (JOIN / 2 - 2) * link.need.has_alternatives


def _stock_labels(placed: Layout, marks: Mapping[str, Marks]) -> Iterator[Label]:
    for link in (link for link in placed.links if link.need.can_have_stock):
        need = link.need
        if days := need.stock + marks[need.customer[0]].added_to(need.input):
            yield Label(*_stock_place(link), f"{significant(days)} d", "top left", (need.customer, *need.sources))


def _share_labels(placed: Layout) -> Iterator[Label]:
    """Figures choose their places before the word "standby" does."""
    wanted = [
        (wordings, link, number)
        for link in placed.links
        for number, (share, terms) in enumerate(zip(link.need.shares, link.need.terms, strict=False))
        if (wordings := _wordings(share, terms))
    ]
    if not wanted:
        return
    room, leaving = _Room(placed), Counter(source for link in placed.links for source in link.need.sources)
    for wordings, link, number in sorted(wanted, key=lambda entry: entry[0] == [STANDBY]):
        source = link.need.sources[number]
        places = room.places_on(link.routes[number])
        # Near the source the links of one input are furthest apart, unless other links leave it there too.
        for text, (x, y) in itertools.product(wordings, places if leaving[source] == 1 else places[::-1]):
            if room.take(_extent(text, x, y)):
                yield Label(x, y, text, "middle center", (link.need.customer, source))
                break


def _wordings(share: float, terms: Spare | None) -> list[str]:
    """The fullest first. A supplier that delivers everything needs no label."""
    usual = [percent(share)] if 0 < share < 1 else []
    if not (terms and terms.share):
        return usual if share else [STANDBY]
    spare, delay = f"+{percent(terms.share)}", [f"after {significant(terms.delay)} d"] if terms.delay else []
    parts = [*usual, spare, *delay]
    shortest = f"{parts[0]}…" if parts[1:] else spare
    return list(dict.fromkeys([" ".join(parts), "<br>".join(parts), shortest]))


def _extent(text: str, x: float, y: float) -> Box:
    lines = text.split("<br>")
    width, height = FONT_SIZE * max(map(ems, lines)) + 2, LINE_PIXELS * len(lines)
    return Box(x - width / 2, x + width / 2, y - height / 2, y + height / 2)


def _along(route: Sequence[Position]) -> Floats:
    """Points at even steps."""
    reached = np.cumsum([0, *itertools.starmap(math.dist, itertools.pairwise(route))])
    steps = np.arange(0, reached[-1], STEP)
    return np.column_stack([np.interp(steps, reached, values) for values in zip(*route, strict=True)])


def _runs_through(points: Floats, box: Box) -> bool:
    return bool(np.all((points > (box.left, box.top)) & (points < (box.right, box.bottom)), axis=1).any())


class _Room:
    """What is left between the boxes, the joins, the stocks and the labels so far."""

    def __init__(self, placed: Layout) -> None:
        self._points = {route: _along(route) for link in placed.links for route in link.routes}
        self._height, self._taken = placed.height, list(placed.boxes.values())
        for link in placed.links:
            if link.need.has_alternatives:
                x, y = link.gate
                self._taken.append(Box(x - JOIN / 2, x + JOIN / 2, y - JOIN / 2, y + JOIN / 2))
            if link.need.can_have_stock:
                x, y = _stock_place(link)
                self._taken.append(Box(x - STOCK_WIDTH, x, y - LINE_PIXELS, y))

    def places_on(self, route: tuple[Position, ...]) -> list[list[float]]:
        """Where no other link runs close by."""
        own = self._points[route]
        others = np.concatenate([np.empty((0, 2)), *(points for key, points in self._points.items() if key != route)])
        near = others[np.all((others > own.min(0) - CLEARANCE) & (others < own.max(0) + CLEARANCE), axis=1)]
        distances = np.hypot(own[:, :1] - near[:, 0], own[:, 1:] - near[:, 1])
        return list(own[np.all(distances >= CLEARANCE, axis=1)].round(1).tolist())

    def take(self, box: Box) -> bool:
        if box.top < 0 or box.bottom > self._height or any(map(box.overlaps, self._taken)):
            return False
        if sum(_runs_through(points, box) for points in self._points.values()) > MOST_BEHIND:
            return False
        self._taken.append(box)
        return True
