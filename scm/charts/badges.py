"""Small signs beside the network's dots: measures at the upper right, and hazards at the upper left."""

from collections import defaultdict
from collections.abc import Mapping

from scm.charts import theme
from scm.charts.layout import Dot, Position
from scm.charts.marks import Marks
from scm.charts.theme import Json, scatter
from scm.model import SupplyChain
from scm.text import shortened

# With more hazards than this, the legend could not name them all.
MOST_NUMBERED = 4
# Plotly can move a marker by pixels only along the angle that it is turned by. These shapes end up upright.
SHIELD = {"symbol": "pentagon", "angle": -144, "standoff": 18, "size": 10}
WARNING = {"symbol": "triangle-sw", "angle": 135, "standoff": 17, "size": 9}
# Each badge's place, its shape in the legend, its colour and its fill.
STYLES = {
    "Measure on offer": (SHIELD, "pentagon", theme.BLUE, theme.PAPER),
    "Measure bought": (SHIELD, "pentagon", theme.BLUE, theme.BLUE),
    "A hazard can hit it": (WARNING, "triangle-up", theme.PURPLE, theme.PAPER),
    "A hazard strikes here": (WARNING, "triangle-up", theme.PURPLE, theme.PURPLE),
}
OFFERED, BOUGHT, EXPOSED, STRUCK = STYLES


def badges(chain: SupplyChain, positions: Mapping[Dot, Position], marks: Mapping[str, Marks]) -> list[Json]:
    """A group has the badges of its members."""
    numbers = {hazard.name: number for number, hazard in enumerate(chain.hazards, 1)}
    numbered = len(numbers) <= MOST_NUMBERED
    places, texts = defaultdict(list), {}
    for dot, position in positions.items():
        members = [marks[name] for name in dot]
        if any(member.offered or member.bought for member in members):
            places[BOUGHT if any(member.bought for member in members) else OFFERED].append(position)
        if hazards := sorted({numbers[name] for member in members for name in member.hazards}):
            places[STRUCK if any(member.striking for member in members) else EXPOSED].append(position)
            texts[position] = ",".join(map(str, hazards))
    traces = []
    for meaning, (placing, shape, colour, fill) in STYLES.items():
        if meaning in places:
            x, y = map(list, zip(*places[meaning], strict=True))
            paint = {"color": fill, "line": {"color": colour, "width": 1.3}}
            traces.append(scatter(x, y, "markers", marker=placing | paint))
            traces.append(scatter([None], [None], "markers", meaning, marker={"symbol": shape, "size": 10, **paint}))
    return traces + (_numbers(numbers, texts) if numbered and texts else [])


def _numbers(numbers: Mapping[str, int], texts: Mapping[Position, str]) -> list[Json]:
    """Which hazards hit each dot, and what the numbers stand for."""
    x, y = map(list, zip(*texts, strict=True))
    font = {"size": 11, "color": theme.PURPLE, "weight": 600}
    # The spaces keep the numbers clear of the badge.
    spaced = [text + "\u00a0" * 7 for text in texts.values()]
    return [
        scatter(x, [row - 0.1 for row in y], "text", text=spaced, textposition="top left", textfont=font),
        *(
            scatter([None], [None], "markers", f"Hazard {number}: {shortened(name, 24)}", marker={"color": theme.PAPER})
            for name, number in numbers.items()
        ),
    ]
