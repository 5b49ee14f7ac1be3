import io
import zipfile
from pathlib import Path

import pytest

from scm.errors import InputError
from scm.formats.cells.grid import CellReader
from scm.formats.cells.other_spreadsheets import read_sheets
from scm.formats.cells.sheet import find_listing
from scm.formats.unread import advice

SPACES = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
XLS = Path(__file__).with_name("excel-97.xls").read_bytes()


def ods(*rows):
    table = f'<table:table table:name="S">{"".join(rows)}</table:table>'
    body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f'<office:document-content {SPACES} xmlns:calcext="c">{body}</office:document-content>'
        )
    return content.getvalue()


def row(*cells, more=""):
    return f"<table:table-row {more}>{''.join(cells)}</table:table-row>"


def text(words, more=""):
    return f'<table:table-cell office:value-type="string" {more}><text:p>{words}</text:p></table:table-cell>'


def number(value, kind="float", more=""):
    return f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}/>'


def test_an_ods_file_keeps_its_percentages_currencies_errors_merges_and_hidden_rows():
    content = ods(
        row("<table:table-cell/>", more='table:number-rows-repeated="2"'),
        row(text("Participant"), text("Probability (%)"), text("Cost")),
        row(
            text("Mill", 'table:number-rows-spanned="2"'),
            number(0.05, "percentage"),
            number(40, "currency", 'office:currency="GBP"'),
        ),
        row(
            "<table:covered-table-cell/>",
            number(0.05),
            text("#DIV/0!", 'calcext:value-type="error"'),
            more='table:visibility="collapse"',
        ),
    )
    table = find_listing(read_sheets(content, "ods")[0], ["Participant", "Probability", "Cost"])
    first, second = table
    assert [CellReader().probability(r["Probability"]) for r in (first, second)] == [0.05, 0.0005]
    assert (first["Cost"].text, first["Cost"].shown.unit.codes) == ("40", {"GBP"})
    assert (second["Cost"].place, second["Cost"].fault) == ('Sheet "S", cell C5', "its formula gives an error.")
    assert table.hidden_rows == {5: "Mill"}


def test_an_xls_file_says_what_is_unseen_and_does_not_guess_at_percentages():
    sheet, old = read_sheets(XLS, "xls")
    assert (sheet.hidden, old.hidden) == (False, True)
    table = find_listing(sheet, ["Participant", "Probability", "Impact", "Share", "Since", "Cost"])
    first, second = table
    assert (second.owner, second["Participant"].place) == ("Mill", 'Sheet "Firms", cell B4')
    assert CellReader().probability(first["Probability"]) == 0.05
    assert [CellReader().probability(r["Share"]) for r in (first, second)] == [0.4, 0.005]
    assert "5% or 0.05%" in first["Impact"].fault
    assert "date" in first["Since"].fault
    assert first.get("Cost") is None
    assert "#N/A is read as a blank" in next(table.notes())


def test_a_small_file_that_claims_a_vast_sheet_is_refused():
    vast = row(number(1, more='table:number-columns-repeated="4000"'), more='table:number-rows-repeated="1000"')
    with pytest.raises(InputError, match="4,000,000 or more cells"):
        read_sheets(ods(vast), "ods")


@pytest.mark.parametrize(("content", "kind"), [(XLS[:700], "xls"), (b"a,b", "xls"), (ods()[:90], "ods")], ids=range(3))
def test_a_damaged_file_is_refused(content, kind):
    with pytest.raises(InputError, match=f"not an .{kind} file"):
        read_sheets(content, kind)


def test_a_format_that_is_not_read_gets_advice():
    assert "Netica" in advice("Chain.DNE")
    assert ".csv" in advice("chain.graphml")
    assert advice("chain.csv") is None


def test_an_ods_cell_is_read_as_it_is_shown_and_a_formula_needs_its_result():
    shown = '<table:table-cell office:value-type="float" office:value="2"><text:p>2 %</text:p></table:table-cell>'
    content = ods(
        row(text("Participant"), text("Probability"), text("Cost")),
        row(text("Mill"), shown, '<table:table-cell table:formula="of:=1+1"/>'),
    )
    (first,) = find_listing(read_sheets(content, "ods")[0], ["Participant", "Probability", "Cost"])
    assert CellReader().probability(first["Probability"]) == 0.02
    assert "no stored result" in first["Cost"].fault
