"""Text on the page. It goes out as escaped HTML, because Streamlit's Markdown would interpret users' names."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from scm.narrative.tables import ResultTable
from scm.report.pages import table_html

MOST_PROBLEMS = 50
ROWS_WITHOUT_SCROLLING = 8


def say(text: str, style: Literal["plain", "lead", "muted", "strong"] = "plain", follows: str = "") -> None:
    """A text that `follows` the slider names its place in `slider_stops.wording`."""
    live = ' aria-live="polite"' if style == "lead" else ""
    st.html(f'<p class="rp-text rp-{style}"{live}{_following(follows)}>{escape(text)}</p>')


def _following(place: str) -> str:
    return f' data-follows="{escape(place)}"' if place else ""


def notice(lines: Sequence[str], kind: Literal["info", "warning", "error"] = "info", heading: str = "") -> None:
    if not lines:
        return
    shown = list(lines[:MOST_PROBLEMS])
    if len(lines) > MOST_PROBLEMS:
        shown.append(f"There are {len(lines) - MOST_PROBLEMS:,} more.")
    body = "".join(f"<p>{escape(line)}</p>" for line in shown)
    title = f"<p><strong>{escape(heading)}</strong></p>" if heading else ""
    st.html(f'<div class="rp-notice rp-{kind}" role="{"alert" if kind == "error" else "status"}">{title}{body}</div>')


def cards(entries: Iterable[tuple[str, str, str]], follow: bool = False) -> None:
    """Each entry is a label, a figure and a remark."""
    body = "".join(
        f'<div data-card="{escape(label)}">'
        f"<dt>{escape(label)}</dt><dd{_following(label if follow else '')}>{escape(value)}</dd>"
        f'<dd class="rp-remark"{_following(f"{label} remark" if follow else "")}>{escape(remark)}</dd></div>'
        for label, value, remark in entries
    )
    st.html(f'<dl class="rp-cards">{body}</dl>')


def table(results: ResultTable, whole: bool = False) -> None:
    """A long table scrolls, unless it is to be shown `whole`."""
    whole = whole or len(results.rows) <= ROWS_WITHOUT_SCROLLING
    if results.rows:
        st.html(f'<div class="rp-table{" rp-whole" if whole else ""}" tabindex="0">{table_html(results)}</div>')
