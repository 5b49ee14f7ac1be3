"""Small lists and workbooks for the tests of reading."""

import io
import zipfile

import openpyxl

from scm.formats.files import parse, serialise
from scm.inference import risks
from scm.messages import as_messages, worded

HEADER = ["Participant", "Supplies", "Input", "Impact", "Disruption probability", "Cost"]
ROWS = [["Kiln", "Works", "brick", 1, 0.1, 40], ["Quarry", "Works", "lime", 1, 0.2, 70], ["Works", None, None, None, 0]]
RISK = 1 - 0.9 * 0.8


def saved(book):
    book.save(output := io.BytesIO())
    return output.getvalue()


def list_book(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in (sheets or {"List": [HEADER, *ROWS]}).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def model_book():
    """The same chain as a model workbook. Its costs are in D2 and D4 of States, and its links in rows 2 and 3."""
    return openpyxl.load_workbook(io.BytesIO(serialise(opened(list_book()).chain, "m.xlsx").content))


def filled(book, sheet, **cells):
    """Each cell takes a value, or a value and its number format."""
    for place, entry in cells.items():
        book[sheet][place], book[sheet][place].number_format = entry if isinstance(entry, tuple) else (entry, "General")
    return book


def rewritten(book, *changes):
    """The file with pieces of its XML replaced, as programs other than openpyxl write them."""
    source = zipfile.ZipFile(io.BytesIO(saved(book)))
    parts = {name: source.read(name).decode() for name in source.namelist()}
    for old, new in changes:
        assert any(old in xml for xml in parts.values()), old
        parts = {name: xml.replace(old, new) for name, xml in parts.items()}
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return output.getvalue()


def opened(book):
    return parse(book if isinstance(book, bytes) else saved(book), "m.xlsx")


def risk_of(found):
    return risks(found.chain, [{}])[0]


def costs_of(found):
    return [found.chain[name].costs.get("operational") for name in ("Kiln", "Quarry")], found.chain.currency


def noted(found, *words, audience="command"):
    return any(all(word in note for word in words) for note in worded(as_messages(found.notes), audience))


def book_of(*tables):
    """Each table is a text with ";" between its cells and "|" between its rows, or a list of rows."""
    made, output = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for number, table in enumerate(tables, 1):
        sheet = made.create_sheet(f"S{number}")
        for row in [line.split(";") for line in table.split("|")] if isinstance(table, str) else table:
            sheet.append(row)
    made.save(output)
    return output.getvalue()
