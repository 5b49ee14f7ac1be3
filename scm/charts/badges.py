"""A box's outline and signs: its role at the upper left, hazards at the lower left, measures at the lower right."""

from collections.abc import Mapping

from scm.charts import theme
from scm.charts.layout import Layout
from scm.charts.marks import Marks, Role
from scm.charts.needs import Dot
from scm.charts.theme import Json, scatter
from scm.model import Scenario, SupplyChain

# With more hazards than this, a key could not name them all.
MOST_NUMBERED = 4
INSET = 9
SUPPLIER_GROUP, TARGET_GROUP = "Group of minor suppliers", "Group with minor targets"
OFFERED, BOUGHT = "Measure on offer", "Measure funded"
EXPOSED, STRUCK = "A hazard can hit it", "A hazard strikes here"
# Each sign's shape, size, colour and fill.
STYLES: dict[str, tuple[str, int, str, str]] = {
    Role.TARGET: ("star", 13, theme.INK, theme.INK),
    Role.SHOCKED: ("x", 11, theme.RED, theme.RED),
    Role.UNOPENED: ("hourglass", 9, theme.INK, theme.PAPER),
    Role.BEYOND_CONTROL: ("diamond", 8, theme.INK, theme.PAPER),
    SUPPLIER_GROUP: ("hexagon", 11, theme.INK, theme.PAPER),
    TARGET_GROUP: ("hexagram", 12, theme.INK, theme.PAPER),
    OFFERED: ("pentagon", 10, theme.BLUE, theme.PAPER),
    BOUGHT: ("pentagon", 10, theme.BLUE, theme.BLUE),
    EXPOSED: ("triangle-up", 9, theme.PURPLE, theme.PAPER),
    STRUCK: ("triangle-up", 9, theme.PURPLE, theme.PURPLE),
}
FUNDED_OUTLINE = {"color": theme.BLUE, "width": 3.5}


def kind_of(marks: Mapping[str, Marks], dot: Dot) -> str:
    if len(dot) == 1:
        return marks[dot[0]].role
    return TARGET_GROUP if any(marks[name].role == Role.TARGET for name in dot) else SUPPLIER_GROUP


def outline(scenario: Scenario, marks: Mapping[str, Marks], dot: Dot) -> Json:
    if any(name in scenario.plan for name in dot):
        return FUNDED_OUTLINE
    emphasis: dict[str, str] = {Role.TARGET: theme.INK, Role.SHOCKED: theme.RED}
    kind = kind_of(marks, dot)
    return {"color": emphasis.get(kind, theme.LINK), "width": 1.8 if kind in emphasis else 1}


def badges(chain: SupplyChain, scenario: Scenario, placed: Layout, marks: Mapping[str, Marks]) -> list[Json]:
    """One trace of signs, and their legend. A group has the signs of its members."""
    numbers = {hazard.name: number for number, hazard in enumerate(chain.hazards, 1)}
    numbered = len(numbers) <= MOST_NUMBERED
    signs = []
    for index, (dot, box) in enumerate(placed.boxes.items()):
        members = [marks[name] for name in dot]
        if (kind := kind_of(marks, dot)) in STYLES:
            signs.append((kind, box.left + 1, box.top + 1, "", index))
        if any(member.offered or member.bought for member in members):
            meaning = BOUGHT if any(member.bought for member in members) else OFFERED
            signs.append((meaning, box.right - INSET, box.bottom - INSET, "", index))
        if hazards := sorted({numbers[name] for member in members for name in member.hazards}):
            meaning = STRUCK if any(member.striking for member in members) else EXPOSED
            text = f"{hazards[0]}+" if hazards[2:] else ",".join(map(str, hazards))
            signs.append((meaning, box.left + INSET, box.bottom - INSET + 1, text * numbered, index))
    meanings, x, y, texts, owners = ([sign[part] for sign in signs] for part in range(5))
    shapes, sizes, colours, fills = ([STYLES[sign[0]][part] for sign in signs] for part in range(4))
    drawn = scatter(
        x,
        y,
        "markers",
        marker={
            "symbol": shapes,
            "size": sizes,
            "color": fills,
            "opacity": 1,
            "line": {"color": colours, "width": 1.2},
        },
        meta=[[index] for index in owners],
        cliponaxis=False,
    )
    legend = [
        _entry(meaning, symbol=shape, size=size, color=fill, line={"color": colour, "width": 1.2})
        for meaning, (shape, size, colour, fill) in STYLES.items()
        if meaning in meanings
    ]
    if any(name in scenario.plan for dot in placed.boxes for name in dot):
        legend.insert(0, _entry(Role.FUNDED, symbol="square", size=11, color=theme.PAPER, line=FUNDED_OUTLINE))
    if not any(texts):
        return [drawn, *legend]
    # Plotly never writes again where a text was once empty, so the numbers have a trace of their own.
    _, x, y, texts, owners = ([sign[part] for sign in signs if sign[3]] for part in range(5))
    style: Json = {"textposition": "middle right", "textfont": {"size": 9, "color": theme.INK}}
    digits = scatter(
        x, y, "text", text=[f"\u00a0\u00a0{text}" for text in texts], meta=[[index] for index in owners], **style
    )
    return [drawn, digits, *legend]


def hazard_key(chain: SupplyChain) -> str:
    """What the numbers beside the signs stand for. Names are too long for the legend's columns."""
    if len(chain.hazards) > MOST_NUMBERED:
        return ""
    return "; ".join(f"Hazard\u00a0{number}:\u00a0{hazard.name}" for number, hazard in enumerate(chain.hazards, 1))


def _entry(meaning: str, **marker: object) -> Json:
    return scatter([None], [None], "markers", str(meaning), marker=marker)
