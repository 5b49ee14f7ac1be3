"""The note: a summary as a Word file, with styles, tables and a chart that the analyst can edit."""

import datetime
import io
import itertools
import re

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt, RGBColor
from docx.styles.style import ParagraphStyle
from docx.table import Table as WordTable

from scm.analysis.answer import Answer
from scm.charts import theme
from scm.clock import Clock, checkpoint
from scm.narrative.answer import headline_text
from scm.report import blocks
from scm.report.blocks import Cards, Curve, Table, Text
from scm.report.sections import IN_THE_SUMMARY, Progress, further_sections
from scm.report.summary import Summary, summary_of
from scm.report.word_chart import add_curve
from scm.solvers.options import TIME_LIMIT

# For each kind of text: its style in Word, its colour, and whether it is bold.
STYLES = {
    "title": ("Title", theme.INK, True),
    "heading": ("Heading 1", theme.BLUE, True),
    "lead": ("Lead", theme.INK, True),
    "plain": ("Normal", theme.INK, False),
    "point": ("List Bullet", theme.INK, False),
    "caveat": ("Caveat", theme.INK, False),
    "alarm": ("Alarm", theme.RED, True),
    "muted": ("Remark", theme.MUTED, False),
}
CELL, HEADER_CELL, FIGURE_CELL, TABLE = "Table Text", "Table Heading", "Key Figure", "Note Table"
NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def note(answer: Answer, seconds: float = TIME_LIMIT, progress: Progress = lambda done: None) -> bytes:
    """Sections that do not fit in `seconds` are left out, and named."""
    clock = Clock(seconds)
    with clock.required("write a note on this model"):
        headline_text(answer)  # It works out what each option buys, which the answer then keeps.
        checkpoint()
    return as_word(summary_of(answer, further_sections(answer, IN_THE_SUMMARY, clock, progress)))


def as_word(summary: Summary) -> bytes:
    document = _empty_document(_clean(summary.title))
    document.add_paragraph(_clean(summary.title), "Title")
    for block, following in itertools.zip_longest(summary.blocks, summary.blocks[1:]):
        match block:
            case Text():
                paragraph = document.add_paragraph(_clean(block.text), STYLES[block.kind][0])
                paragraph.paragraph_format.keep_with_next = blocks.introduces(block, following)
            case Cards():
                _add_cards(document, block)
            case Table():
                _add_table(document, block)
            case Curve():
                add_curve(document, summary.answer)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _clean(text: str) -> str:
    return NOT_IN_XML.sub(" ", text)


def _element(tag: str, inside: str = "", attributes: str = "") -> BaseOxmlElement:
    """For what python-docx has no method."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def _empty_document(title: str) -> Document:
    document = docx.Document()
    about, page = document.core_properties, document.sections[0]
    about.title, about.author, about.comments = title, "", ""
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    page.page_width, page.page_height = Pt(blocks.PAGE_WIDTH), Pt(blocks.PAGE_HEIGHT)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Pt(blocks.MARGIN)
    for kind, (name, colour, is_bold) in STYLES.items():
        _paragraph_style(document, name, blocks.SIZES[kind], colour, is_bold, blocks.GAP, kind == "caveat")
    document.styles["Heading 1"].paragraph_format.space_before = Pt(blocks.ABOVE_HEADING)
    _paragraph_style(document, CELL, blocks.TABLE_SIZE, theme.INK, False, blocks.CELL_TOP)
    _paragraph_style(document, HEADER_CELL, blocks.TABLE_SIZE, theme.INK, True, blocks.CELL_TOP)
    _paragraph_style(document, FIGURE_CELL, blocks.FIGURE_SIZE, theme.INK, True, blocks.CELL_TOP)
    lines = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="CCD3DA"/>' for side in ("top", "bottom", "insideH"))
    table = document.styles.add_style(TABLE, WD_STYLE_TYPE.TABLE)
    table.base_style = document.styles["Normal Table"]
    table.element.append(_element("tblPr", f"<w:tblBorders>{lines}</w:tblBorders>"))
    return document


def _paragraph_style(
    document: Document, name: str, size: float, colour: str, is_bold: bool, gap: float, has_bar: bool = False
) -> None:
    """It takes the place of the template's own fonts, borders and spacing. A list keeps its bullets."""
    styles = document.styles
    style: ParagraphStyle = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
        inherited.getparent().remove(inherited)
    if has_bar:
        bar = f'<w:left w:val="single" w:sz="18" w:space="6" w:color="{theme.ORANGE[1:]}"/>'
        style.element.get_or_add_pPr().append(_element("pBdr", bar))
        style.paragraph_format.left_indent = Pt(8)
    font, spacing = style.font, style.paragraph_format
    font.name, font.size, font.bold = "Arial", Pt(size), is_bold
    font.color.rgb = RGBColor.from_string(colour[1:])
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(gap), Pt(gap), 1
    style.quick_style = True


def _grid(document: Document, height: int, widths: list[float]) -> WordTable:
    table: WordTable = document.add_table(height, len(widths), TABLE)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
        for cell in column.cells:
            cell.width = Pt(width)
    for row in table.rows:
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
    return table


def _add_cards(document: Document, block: Cards) -> None:
    table = _grid(document, 1, [blocks.WIDTH / len(block.cards)] * len(block.cards))
    for cell, card in zip(table.rows[0].cells, block.cards, strict=True):
        cell.text = _clean(card.label)
        cell.paragraphs[0].style = CELL
        cell.add_paragraph(_clean(card.value), FIGURE_CELL)
        cell.add_paragraph(_clean(card.remark), CELL)


def _add_table(document: Document, block: Table) -> None:
    table = _grid(document, len(block.rows), block.widths)
    table.rows[0]._tr.get_or_add_trPr().append(_element("tblHeader"))
    for number, (row, texts) in enumerate(zip(table.rows, block.rows, strict=True), 1):
        for cell, text, is_figure in zip(row.cells, texts, block.table.numeric, strict=True):
            cell.text = _clean(text)
            paragraph = cell.paragraphs[0]
            paragraph.style = HEADER_CELL if number == 1 else CELL
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if is_figure else None
            paragraph.paragraph_format.keep_with_next = number < len(block.rows)
