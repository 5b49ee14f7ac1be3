"""Making the note and the briefing quickly, and reading them as plain text."""

import html
import io
import re

import docx
from docx.table import Table

from scm.report import briefing, sections


def without_slow_parts(monkeypatch, *kept):
    """No cross-check, no trials and, apart from those that are `kept`, only the quick sections of the summary."""

    class NoWorker:
        def __init__(self, *arguments):
            pass

        def stop(self):
            pass

    every = sections._sections_for
    titles = {"the scenario", "what is not funded", *kept}
    monkeypatch.setattr(sections, "Worker", NoWorker)
    monkeypatch.setattr(sections, "_cross_check", lambda *_: {"check": "", "checked": False, "disagrees": False})
    monkeypatch.setattr(
        sections, "_sections_for", lambda *given: {title: m for title, m in every(*given).items() if title in titles}
    )
    monkeypatch.setattr(briefing, "trials", lambda *_: {})


def note_text(content):
    """Its paragraphs and cells in order, with one space between words."""
    texts = []
    for part in docx.Document(io.BytesIO(content)).iter_inner_content():
        texts += [cell.text for row in part.rows for cell in row.cells] if isinstance(part, Table) else [part.text]
    return words(" ".join(texts))


def briefing_text(content, only_summary=False):
    body = content.decode().partition("<main>")[2]
    if only_summary:
        body = body.partition("</section>")[0]
    return words(html.unescape(re.sub("<script>.*?</script>|<[^>]*>", " ", body)))


def words(text):
    return " ".join(text.split())
