"""The curve as a native Word chart, with its numbers in a workbook inside it. python-docx has no charts of its own."""

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.parser import parse_xml
from docx.shared import Pt

from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range
from scm.charts import theme
from scm.currency import money
from scm.formats.cells.excel import write_sheets
from scm.model.risk_units import PERCENT
from scm.narrative.answer import risks_of
from scm.narrative.frontier import proof_text
from scm.report import blocks
from scm.report.pages import templates

MOST_STEPS = 150
SHEET = "Curve"


def add_curve(document: Document, answer: Answer) -> None:
    chain, objective = answer.chain, answer.chain.objective
    top = max(budget_range(answer.frontier)[0], answer.budget * 1.03)
    label = f"Recommended: {risks_of(answer)[1].short} for {money(answer.solution.cost, chain.money)}"
    unit = chain.money.unit if objective.in_money else "%" if objective.unit == PERCENT else ""
    across, up = _with_unit("Budget", chain.money.unit), _with_unit(objective.axis_title, unit)
    rows: list[list[object]] = [[across, "Best plan" if answer.frontier.optimal else "Best plan found", label]]
    for corner in _corners(answer, top):
        rows.append([*_plotted(answer, *corner), None])
    cost, outcome = _plotted(answer, answer.solution.cost, answer.solution.risk)
    rows.append([cost, None, outcome])

    package, title = document.part.package, proof_text(chain, answer.frontier)
    numbers = Part(PackURI("/word/embeddings/curve.xlsx"), CONTENT_TYPE.SML_SHEET, write_sheets({SHEET: rows}), package)
    xml = templates().get_template("word_chart.xml")
    drawn = xml.render(title=title, across=across, up=up, rows=rows, sheet=SHEET, theme=theme)
    chart = Part(PackURI("/word/charts/chart1.xml"), CONTENT_TYPE.DML_CHART, drawn.encode(), package)
    chart.load_rel(RELATIONSHIP_TYPE.PACKAGE, numbers, "rId1")
    frame = templates().get_template("word_drawing.xml")
    placed = frame.render(
        chart=document.part.relate_to(chart, RELATIONSHIP_TYPE.CHART),
        description=f"{title}. {label}.",
        width=int(Pt(blocks.WIDTH)),
        height=int(Pt(blocks.CURVE_HEIGHT)),
    )
    document.add_paragraph().add_run().element.append(parse_xml(placed))


def _with_unit(title: str, unit: str) -> str:
    return f"{title} ({unit})" if unit else title


def _plotted(answer: Answer, cost: float, risk: float) -> tuple[float, float]:
    """In the units that the results are written in."""
    objective, scale = answer.chain.objective, 10**answer.chain.money.shift
    return cost / scale, risk * objective.unit.scale / (scale if objective.in_money else 1)


def _corners(answer: Answer, top: float) -> list[tuple[float, float]]:
    """A chart in Word cannot draw steps, so each has two corners. Of a long curve, only some steps are drawn."""
    frontier = answer.frontier
    costs, risks, last = frontier.points.costs, frontier.points.risks, frontier.index_at(top)
    steps = sorted({*range(0, last, 1 + last // MOST_STEPS), frontier.index_at(answer.budget), last})
    ends = [*(costs[step] for step in steps[1:]), top]
    return [(cost, risks[step]) for step, end in zip(steps, ends, strict=True) for cost in (costs[step], end)]
