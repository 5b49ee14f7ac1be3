"""The figures beside the network's links. One that has no room is shortened, or left to its customer's hover."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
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
# More links than this have no labels.
CROWD = 80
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
    stocks, (shares, held_back) = list(_stock_labels(placed, marks)), _share_labels(placed)
    keys = {
        "d: days of stock": bool(stocks),
        "+: spare share of the need": any("+" in label.text for label in (*shares, *held_back)),
        "Crowded links omit shares": bool(held_back),
    }
    traces = [_trace(placed, [*shares, *stocks])] if shares or stocks else []
    marker = {"color": theme.PAPER}
    return traces + [scatter([None], [None], "markers", key, marker=marker) for key, used in keys.items() if used]


def pointing_traces(placed: Layout) -> list[Json]:
    """The shares in crowded gaps. A page shows those of one customer at a time, and finds them by their `uid`."""
    _, held_back = _share_labels(placed)
    return [_trace(placed, held_back) | {"uid": "pointing"}] if held_back else []


def _trace(placed: Layout, labels: Sequence[Label]) -> Json:
    place = {dot: index for index, dot in enumerate(placed.boxes)}
    across, down, texts, sides, ends = map(list, zip(*labels, strict=True))
    font = {"size": FONT_SIZE, "color": theme.INK, "shadow": "auto"}
    meta = [[place[dot] for dot in own] for own in ends]
    return scatter(across, down, "text", text=texts, textposition=sides, textfont=font, meta=meta)


def _stock_place(link: Link) -> Position:
    """The lower right corner of the label, where the link enters its customer. It is above a join that is near."""
    x, y = link.port
    is_over_join = link.need.has_alternatives and x - link.gate[0] < STOCK_WIDTH + JOIN / 2
    return x - 5, y - (JOIN / 2 - 2 if is_over_join else 0)


def _stock_labels(placed: Layout, marks: Mapping[str, Marks]) -> Iterator[Label]:
    for link in (link for link in placed.links if link.need.can_have_stock):
        need = link.need
        if days := need.stock + marks[need.customer[0]].added_to(need.input):
            yield Label(*_stock_place(link), f"{significant(days)} d", "top left", (need.customer, *need.sources))


@lru_cache(maxsize=16)
def _share_labels(placed: Layout) -> tuple[list[Label], list[Label]]:
    """Those that always show, and those of each crowded gap that has no room for them all.

    The latter show for one customer at a time, so they need only keep clear of that customer's other links.
    """
    if placed.links[CROWD:]:
        return [], []
    shown = list(_fitted_shares(placed, [link for link in placed.links if not link.is_crowded], placed.links, []))
    waiting: list[Link] = []
    for end in sorted({link.port[0] for link in placed.links if link.is_crowded}):
        gap = [link for link in placed.links if link.port[0] == end]
        labels = list(_fitted_shares(placed, gap, placed.links, shown))
        if sum(not label.text.endswith("…") for label in labels) == len(_wanted(gap)):
            shown += labels
        else:
            waiting += gap
    held_back: list[Label] = []
    for customer in placed.boxes:
        own = [link for link in waiting if link.need.customer == customer]
        held_back += _fitted_shares(placed, own, own, shown)
    return shown, held_back


def _wanted(links: list[Link]) -> list[tuple[list[str], Link, int]]:
    """Each label's wordings, its link, and the number of its source."""
    return [
        (wordings, link, number)
        for link in links
        for number, (share, terms) in enumerate(zip(link.need.shares, link.need.terms, strict=False))
        if (wordings := _wordings(share, terms))
    ]


def _fitted_shares(placed: Layout, links: list[Link], among: list[Link], earlier: list[Label]) -> Iterator[Label]:
    """Figures choose their places before the word "standby" does."""
    if not (wanted := _wanted(links)):
        return
    room, leaving = _Room(placed, among, earlier), Counter(source for link in among for source in link.need.sources)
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

    def __init__(self, placed: Layout, links: list[Link], earlier: list[Label]) -> None:
        self._points = {route: _along(route) for link in links for route in link.routes}
        self._height, self._taken = placed.height, list(placed.boxes.values())
        self._taken += [_extent(label.text, label.x, label.y) for label in earlier]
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
