import datetime
import io
import re

import openpyxl
import pytest

import scm
from scm.errors import InputError
from scm.formats.cells import delimited
from scm.formats.files import parse
from scm.formats.lists.templates import TEMPLATE
from scm.formats.reading import Reading
from scm.inference import risks
from tests.chains import SAMPLES

CLEAN = (SAMPLES / "supplier-list.csv").read_text(encoding="utf-8")
ROWS = [line.split(",") for line in CLEAN.splitlines()]


def read(content, name="list.csv", **reading):
    return parse(content.encode() if isinstance(content, str) else content, name, Reading(**reading)).chain


def joined(rows, delimiter=","):
    return "\r\n".join(delimiter.join(row) for row in rows)


def as_excel(change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Links")
    for row in ROWS:
        sheet.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell or None for cell in row])
    change(sheet)
    book.save(output := io.BytesIO())
    return output.getvalue()


def test_the_clean_list_by_hand():
    chain = read(CLEAN)
    both_down = 0.94 * 0.05 * 0.08 + 0.06 * (1 - 0.95 * 0.2) * (1 - 0.92 * 0.4)
    assert risks(chain, [{}]) == pytest.approx([1 - 0.99 * 0.98 * (1 - 0.9 * both_down)])
    assert [(p.name, p.echelon, p.costs.get("operational")) for p in chain.participants] == [
        ("Carrière", 1, 1240),
        ("Verre Est", 2, 110.5),
        ("Verre Ouest", 2, 95),
        ("Réseau", 2, None),
        ("Usine", 3, None),
    ]


VARIANTS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "semicolons and decimal commas": joined(ROWS, ";").replace(".", ",").replace("1240", "1.240,00"),
    "a separator line": "sep=;\n" + joined(ROWS, ";"),
    "tabs": joined(ROWS, "\t").replace("1240", "1 240"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "percentages": CLEAN.replace("0.06", "6%").replace("0.9", "90 %"),
    "percent in the heading": re.sub(r"0\.0(\d)", r"\1", CLEAN).replace("probability", "probability (%)"),
    "currency signs": CLEAN.replace("1240", '"€1,240.00"').replace("95", "95 €"),
    "letter case": CLEAN.replace(CLEAN.splitlines()[0], CLEAN.splitlines()[0].upper()).replace(
        ",Usine,flacons,0.9,0.08", ",USINE,Flacons,0.9,0.08"
    ),
    "stray spaces": joined(ROWS, " , ").replace("Verre Est , s", "Verre\u00a0 Est , s"),
    "blank rows and a title": "Our suppliers, 2026\n\n" + CLEAN.replace("\n", "\n,,,,,\n\n"),
    "reordered and extra columns": joined([["Owner" if row is ROWS[0] else "x", *row[::-1]] for row in ROWS]),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_files_as_people_save_them_give_the_same_model(name):
    assert read(VARIANTS[name]).participants == read(CLEAN).participants


@pytest.mark.parametrize(
    ("name", "encoding"), [("Huta Łabędy Śląska", "cp1250"), ("Стекольный завод имени Ломоносова", "cp1251")]
)
def test_other_code_pages_are_read_with_a_note(name, encoding):
    content = CLEAN.replace("Carrière", name).replace("é", "e").encode(encoding)
    found = parse(content, "list.csv")
    assert name in found.chain.by_name
    assert encoding in found.notes[0].text
    assert parse(content, "list.csv", Reading(encoding=encoding)).notes == ()


def test_utf8_with_a_stray_byte_is_refused_and_not_garbled():
    with pytest.raises(InputError, match="Line 1: this is not utf-8 text"):
        read(b"\xe9" + CLEAN.encode())


def test_loading_from_python_warns_of_a_guessed_encoding(tmp_path):
    (tmp_path / "list.csv").write_bytes(CLEAN.encode("cp1252"))
    with pytest.warns(UserWarning, match="read as cp1252"):
        assert "Carrière" in scm.load(tmp_path / "list.csv").by_name


def test_excel_with_merged_cells_gives_the_same_model():
    assert (
        read(as_excel(lambda sheet: sheet.merge_cells("D4:D5")), "list.xlsx").participants == read(CLEAN).participants
    )


@pytest.mark.parametrize(
    ("value", "message"),
    [("=2*3", "formula has no stored result"), (datetime.date(2026, 5, 1), "a date"), ("#REF!", "error")],
)
def test_a_broken_excel_cell_is_not_taken_for_a_blank(value, message):
    with pytest.raises(InputError, match=f'Sheet "Links", cell F2: .*{message}'):
        read(as_excel(lambda sheet: sheet.cell(2, 6, value)), "list.xlsx")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.05", "5", 'Cell E4: "5" is not a probability'),
        (
            "0.6,,",
            "0.6,0.07,",
            "Cell E3: the disruption probability of Carrière is 0.07 here, but 0.06 before (Cell E2)",
        ),
        ("0.9,0.08", "0.7,0.08", "Cell D5: alternatives"),
        ("Réseau,Usine", "Réseau,Usne", 'Cell B6: "Usne" has no row of its own'),
        ("0.02", "", "Cell A6: Réseau has no disruption probability"),
        ("110.5", "110,5", "Cell G4: this cell has no heading"),
        ("Supplies", "Onward", 'columns={"supplies": "Onward"}'),
        ("Usine,,,", "Usine,Carrière,,", "cycle"),
    ],
)
def test_what_is_ambiguous_or_wrong_names_the_cell_and_cause(old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(CLEAN.replace(old, new))


def test_options_settle_the_decimal_mark_and_the_target():
    text = CLEAN.replace("1240", '"1,200"').replace("110.5", "110").replace("Réseau,Usine", "Réseau,")
    with pytest.raises(InputError, match='Cell F2: "1,200" is ambiguous'):
        read(text)
    assert [read(text, decimal=mark, target="usine")["Carrière"].costs["operational"] for mark in ".,"] == [1200, 1.2]


def test_two_currencies_are_refused():
    with pytest.raises(InputError, match=r"is in \$, but other costs are in €"):
        read(CLEAN.replace("1240", "€1240").replace("95", "$95"))


def test_the_template_is_a_valid_list():
    assert read(delimited.write(TEMPLATE)).target == "Vaccine plant"
