"""An Excel file as sheets whose lines are read when they are asked for.

It reads the XML itself, because openpyxl shows either a cell's formula or its value, and shows hidden rows and merged
cells only once it has the whole workbook in memory.
"""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache, partial
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ExpatError

from scm import limits
from scm.errors import InputError
from scm.formats.cells.number_format import format_of
from scm.formats.cells.sheet import Line, Sheet, Stored, Value, check_cell_count, check_unpacked_size, date_fault
from scm.formats.xml_stream import CHUNK, WIDEST, local_name, streamed
from scm.text import shortened

TRUE = ("1", "true")
MERGED = re.compile(rb"""mergeCell\s[^>]{0,200}?ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")
# Sums, products and quotients of numbers above 0, which cannot come to 0.
NEVER_ZERO = re.compile(r"[=( ]*(?:[\d.]*[1-9][\d.]*+[%) ]*(?:[+*/^][( ]*|$))++")
UNCOMPUTED = Stored(fault="its formula has no stored result. Open and save the file in Excel.")
PLACEHOLDER_RESULT = Stored(
    fault="its formula has not been computed: the result stored is a stand-in. "
    "Recalculate the file in Excel and save it, or type the value."
)
# The built-in formats for dates and times in East Asian and Thai versions of Excel.
LOCAL_DATES = (*range(27, 37), *range(50, 59), *range(71, 82))
LAST_DAY = 2_900_000
# Top, left, bottom and right.
Area = tuple[int, int, int, int]


def read_sheets(content: bytes) -> list[Sheet]:
    with _refusing_damage():
        return _Book(zipfile.ZipFile(io.BytesIO(content))).sheets


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (
        *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),  # The last is for a password.
        *(ParseError, ExpatError, LookupError, ValueError, OverflowError),
    ) as error:
        raise InputError(f"This is not an Excel workbook that can be read ({shortened(str(error), 100)}).") from None


class _Book:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.merged: dict[str, list[Area]] = {}
        self.with_formulas: set[str] = set()
        self._inspect()
        main = next(
            (part for kind, part in self._relations("").values() if kind == "officeDocument"), "xl/workbook.xml"
        )
        relations = self._relations(main)
        parts = dict(relations.values())
        settings = {local_name(element): element for element in streamed(self._chunks(main), 1)}
        calculation = settings["calcPr"].attrib if "calcPr" in settings else {}
        # Programs that write formulas without computing them store 0, and ask Excel to compute on opening.
        self.never_computed = calculation.get("fullCalcOnLoad") in TRUE
        self.manual = calculation.get("calcMode") == "manual" or calculation.get("calcCompleted") in ("0", "false")
        is_mac = "workbookPr" in settings and settings["workbookPr"].get("date1904") in TRUE
        self.epoch = datetime.datetime(1904, 1, 1) if is_mac else datetime.datetime(1899, 12, 30)
        self.formats = self._formats(parts["styles"]) if "styles" in parts else []
        self.strings: list[str] = []
        self.unread_strings = (
            streamed(self._chunks(parts["sharedStrings"]), 1) if "sharedStrings" in parts else iter(())
        )
        self.number = lru_cache(maxsize=4096)(self._number)
        self.sheets = []
        for entry in settings["sheets"]:
            kind, part = relations[{key.rpartition("}")[2]: value for key, value in entry.attrib.items()}["id"]]
            if kind == "worksheet":
                self.sheets.append(self._sheet(entry, part))

    def _sheet(self, entry: Element, part: str) -> Sheet:
        name = entry.attrib["name"]
        stale = f'Sheet "{name}": calculation is set to manual, so the results of its formulas may be out of date.'
        caveats = (stale,) if self.manual and part in self.with_formulas else ()
        return Sheet(name, partial(self._lines, part), entry.get("state", "visible") != "visible", caveats)

    def _chunks(self, part: str, size: int = CHUNK) -> Iterator[bytes]:
        with self.archive.open(part) as file:
            yield from iter(partial(file.read, size), b"")

    def _inspect(self) -> None:
        """Refuse a workbook that would unpack into too much, and find the merged cells, which follow the rows."""
        check_unpacked_size(self.archive)
        cells = 0
        for part in self.archive.namelist():
            rest = b""
            for chunk in self._chunks(part, 16 * CHUNK):
                xml = rest + chunk
                end = xml.rfind(b">") + 1
                xml, rest = xml[:end], xml[end:][-1000:]
                cells += xml.count(b"<c ") + xml.count(b"<c>") + xml.count(b":c ")
                if b"</f>" in xml or b":f>" in xml:
                    self.with_formulas.add(part)
                for left, top, right, bottom in MERGED.findall(xml):
                    area = (int(top), _column(left.decode()), int(bottom), _column(right.decode()))
                    self.merged.setdefault(part, []).append(area)
                    cells += (abs(area[2] - area[0]) + 1) * (abs(area[3] - area[1]) + 1)
                check_cell_count(cells)

    def _relations(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in streamed(self._chunks(posixpath.join(folder, "_rels", f"{name}.rels")), 1)
        }

    def _formats(self, part: str) -> list[str]:
        """The number format of each style."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes, styles = dict(BUILTIN_FORMATS) | dict.fromkeys(LOCAL_DATES, "yyyy-mm-dd"), []
        for group in streamed(self._chunks(part), 1, widest=limits.SHEET_CELLS):
            if local_name(group) == "numFmts":
                codes |= {int(entry.attrib["numFmtId"]): entry.get("formatCode", "") for entry in group}
            elif local_name(group) == "cellXfs":
                styles = [int(entry.get("numFmtId", 0)) for entry in group]
        return [codes.get(style, "General") for style in styles]

    def _lines(self, part: str) -> Iterator[Line]:
        with _refusing_damage():
            number, hidden_columns = 0, frozenset[int]()
            merges = _Merges(self.merged.get(part, []))
            for element in streamed(self._chunks(part), 2):
                kind = local_name(element)
                if kind == "col" and _is_hidden(element, "width"):
                    last = min(int(element.attrib["max"]), WIDEST)
                    hidden_columns |= frozenset(range(max(int(element.attrib["min"]), 1), last + 1))
                elif kind == "row":
                    number = int(float(element.get("r", number + 1)))
                    if values := merges.applied(number, self._values(element)):
                        yield Line(number, values, _is_hidden(element, "ht"), hidden_columns)

    def _values(self, row: Element) -> dict[int, Value]:
        space = row.tag.removesuffix("row")
        value_tag, formula_tag, inline_tag = f"{space}v", f"{space}f", f"{space}is"
        values: dict[int, Value] = {}
        column = 0
        for cell in row:
            place = cell.get("r")
            column = _column(place.rstrip("0123456789")) if place else column + 1
            if not len(cell):
                continue
            kind, stored = cell.get("t", "n"), cell.findtext(value_tag)
            value: Value
            if (formula := cell.find(formula_tag)) is not None and (fault := self._unready(formula, kind, stored)):
                value = fault
            elif kind == "inlineStr":
                value = "" if (inline := cell.find(inline_tag)) is None else _text(inline)
            elif not stored:
                continue
            elif kind == "n":
                value = self.number(stored, cell.get("s"))
            else:
                value = self._other(kind, stored)
            if value:
                values[column] = value
        return values

    def _unready(self, formula: Element, kind: str, stored: str | None) -> Stored | None:
        if not stored:
            # A formula whose result is empty text is typed as text; one that was never computed is not.
            return UNCOMPUTED if kind == "n" or (self.never_computed and kind != "inlineStr") else None
        if kind != "s" and not stored.strip("0."):
            return (
                PLACEHOLDER_RESULT if self.never_computed or NEVER_ZERO.fullmatch((formula.text or "")[:99]) else None
            )
        return None

    def _number(self, stored: str, style: str | None) -> Stored:
        value = int(stored) if stored.lstrip("-").isdigit() else float(stored)
        code = self.formats[index] if (index := int(style or 0)) < len(self.formats) else "General"
        if _is_date(code):
            day = self.epoch + datetime.timedelta(min(max(value, 0), LAST_DAY))
            return date_fault(f"stored as {value}", day.isoformat(" ", "minutes"))
        # A code such as 00417 is stored without its zeros.
        width = len(code) if isinstance(value, int) and not code.strip("0") else 0
        return Stored(str(value).zfill(width), format_of(code, value))

    def _other(self, kind: str, stored: str) -> Value:
        if kind == "s":
            while (index := int(stored)) >= len(self.strings):
                if (entry := next(self.unread_strings, None)) is None:
                    raise ValueError("a cell's text is missing")
                self.strings.append(_text(entry).replace("_x000D_", "").replace("x005F_", ""))
            return self.strings[index]
        if kind == "e":
            return Stored(fault=f"it holds the error {stored}.")
        if kind == "b":
            return str(stored in TRUE)
        return date_fault(stored) if kind == "d" else _unless_blank(stored)


class _Merges:
    """Gives each row of a merged area the value of its first cell, in the area's first column."""

    def __init__(self, areas: list[Area]) -> None:
        self.waiting = sorted(areas, reverse=True)
        self.open: list[tuple[Area, Value | None]] = []

    def applied(self, number: int, values: dict[int, Value]) -> dict[int, Value]:
        while self.waiting and self.waiting[-1][0] <= number:
            area = self.waiting.pop()
            self.open.append((area, values.get(area[1]) if area[0] == number else None))
        if self.open:
            self.open = [(area, value) for area, value in self.open if area[2] >= number]
        for (_, left, _, right), value in self.open:
            for column in range(left, right + 1):
                values.pop(column, None)
            if value:
                values[left] = value
        return values


@lru_cache(maxsize=WIDEST)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters} is no column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


@lru_cache(maxsize=1024)
def _is_date(code: str) -> bool:
    from openpyxl.styles.numbers import is_date_format

    return bool(is_date_format(code))


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in TRUE or float(element.get(size) or 1) == 0


def _text(entry: Element) -> str:
    """Plain or formatted text, without the hints on pronunciation that may go with it."""
    if len(entry) == 1 and not len(entry[0]):
        return _unless_blank(entry[0].text or "")
    parts = (part.text if part.tag[-1] == "t" else part.findtext("{*}t") for part in entry if part.tag[-1] in "tr")
    return _unless_blank("".join(filter(None, parts)))


def _unless_blank(text: str) -> str:
    """The text, or nothing if it is blank. Outer spaces are kept, so that a note can list names that differ by them."""
    return text if text.strip() else ""
