"""HTML that stands alone: Plotly is inside it, and nothing is fetched."""

import html
import importlib.util
import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from scm.charts.theme import Chart
from scm.narrative.tables import ResultTable

MOST_ROWS = 400


def plotly_script() -> Path:
    spec = importlib.util.find_spec("plotly")
    assert spec
    assert spec.origin
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def table_html(table: ResultTable) -> Markup:
    classes = [' class="figure"' if numeric else "" for numeric in table.numeric]

    def row(tag: str, entries: Sequence[str]) -> str:
        cells = (f"<{tag}{kind}>{html.escape(entry)}</{tag}>" for kind, entry in zip(classes, entries, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(row("td", entries) for entries in table.texts(MOST_ROWS))
    more = len(table.rows) - MOST_ROWS
    caption = (
        f"<caption>{more:,} more rows are left out here. The downloads have them all.</caption>" if more > 0 else ""
    )
    return Markup(f"<table>{caption}<thead>{row('th', table.header)}</thead><tbody>{body}</tbody></table>")


def script_text(text: str) -> Markup:
    """JSON that cannot close the script element it stands in."""
    return Markup(text.replace("<", "\\u003c"))


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("scm.report"), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.globals["plotly"] = Markup(plotly_script().read_text(encoding="utf-8"))
    environment.filters["table"] = table_html
    environment.filters["script_json"] = lambda value: script_text(json.dumps(value))
    return environment


def chart_page(chart: Chart, title: str) -> bytes:
    return templates().get_template("chart.html").render(title=title, chart=chart).encode()
