"""What an .ods file says about its cells besides their values: formats, errors, merging, hiding, and how many."""

import io
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass, field
from xml.parsers.expat import ParserCreate

from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.sheet import check_cell_count, check_unpacked_size
from scm.formats.cells.units import named_unit, unit_in
from scm.formats.xml_stream import WIDEST, refuse_entities


@dataclass
class Looks:
    """The looks of one sheet. A cell is (row, column), counted from 1. A merged area is (top, left, bottom)."""

    formats: dict[tuple[int, int], NumberFormat] = field(default_factory=dict)
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)


def looks_of(content: bytes) -> dict[str, Looks]:
    """The looks of each sheet, by name. A file that would be too large when unpacked is refused."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_unpacked_size(archive)
    scan, parser = _Scan(), ParserCreate(namespace_separator=" ")
    parser.StartElementHandler, parser.EntityDeclHandler = scan.start, refuse_entities
    parser.CharacterDataHandler = scan.text
    with archive.open("content.xml") as file:
        parser.ParseFile(file)
    return scan.sheets


class _Scan:
    def __init__(self) -> None:
        self.sheets: dict[str, Looks] = {}
        self.looks, self.rows, self.hidden = Looks(), range(1, 1), False
        self.plain_numbers: Iterable[tuple[int, int]] = ()
        self.column = self.width = self.area = self.earlier_cells = 0

    def text(self, shown: str) -> None:
        """A format can write % after a plain number, which then counts in percent as it is shown."""
        if shown.rstrip().endswith("%"):
            self.looks.formats.update(dict.fromkeys(self.plain_numbers, NumberFormat(unit=unit_in("%"))))

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        kind = tag.rpartition(" ")[2]
        if kind not in ("p", "span", "s"):
            self.plain_numbers = ()
        if not kind.startswith(("table", "covered-table")):
            return
        said = {key.rpartition(" ")[2]: value for key, value in attributes.items()}
        hidden = said.get("visibility", "visible") != "visible"
        if kind == "table":
            self.looks = self.sheets[said.get("name", "")] = Looks()
            self.earlier_cells += self.area
            self.rows, self.column, self.width, self.area = range(1, 1), 0, 0, 0
        elif kind == "table-row":
            self.rows = range(self.rows.stop, self.rows.stop + max(int(said.get("number-rows-repeated", 1)), 1))
            self.column, self.hidden = 0, hidden
        elif kind in ("table-column", "table-cell", "covered-table-cell"):
            columns = range(self.column + 1, self.column + 1 + max(int(said.get("number-columns-repeated", 1)), 1))
            self.column = columns[-1]
            if kind == "table-column":
                self.looks.hidden_columns.update(columns[:WIDEST] if hidden and columns[0] <= WIDEST else ())
            elif any(key.endswith(("value", "value-type", "formula")) for key in said):
                self._cell(said, columns, "error" in (v for k, v in attributes.items() if k.endswith("value-type")))

    def _cell(self, said: dict[str, str], columns: range, error: bool) -> None:
        self.width = max(self.width, self.column)
        self.area = self.width * (self.rows.stop - 1)
        check_cell_count(self.earlier_cells + self.area)
        if self.hidden:
            self.looks.hidden_rows.update(self.rows)
        if (height := int(said.get("number-rows-spanned", 1))) > 1:
            self.looks.merged.append((self.rows[0], columns[0], self.rows[0] + height - 1))
        places = ((row, column) for row in self.rows for column in columns)
        if error:
            self.looks.faults.update(dict.fromkeys(places, "its formula gives an error."))
        elif said.get("value-type") == "percentage":
            self.looks.formats.update(dict.fromkeys(places, NumberFormat(percent=True)))
        elif "currency" in said:
            self.looks.formats.update(dict.fromkeys(places, NumberFormat(unit=named_unit(said["currency"]))))
        elif said.get("value-type") == "float":
            self.plain_numbers = places
        elif "formula" in said and "value-type" not in said:
            self.looks.faults.update(dict.fromkeys(places, "its formula has no stored result. Open and save the file."))
