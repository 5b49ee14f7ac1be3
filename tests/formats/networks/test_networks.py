import io
import zipfile

import pytest

from scm import limits
from scm.errors import InputError
from scm.formats.files import parse, read_file
from scm.formats.reading import Reading
from scm.inference import infer
from tests.chains import SAMPLES

XDSL = (SAMPLES / "noisy.xdsl").read_text()
BIF = """// Rows come in any order.
network "Two roads" { property "made up"; }
variable Rain { type discrete [ 2 ] { no, yes }; }
variable Road { type discrete[3] { <5, 5-12, n/a }; /* odd names */ }
variable Late { type discrete [ 2 ] { no, yes }; }
probability ( Rain ) { table 0.7, 0.3; }
probability ( Road | Rain ) { table 0.6 0.1  0.3 0.2  0.1 0.7; }
probability ( Late | Rain, Road ) { (yes, n/a) 0.1, 0.9; default 0.8, 0.2; (no, <5) 1, 0; }
"""


def test_noisy_max_and_deterministic_nodes_by_hand():
    marginals = infer(read_file(SAMPLES / "noisy.xdsl", Reading("Damage")).chain, {}).marginals
    assert marginals["Damage"]["Severe"] == pytest.approx(1 - 0.99 * (1 - 0.2 * 0.3) * (1 - 0.1 * 0.6))
    assert marginals["Damage"]["None"] == pytest.approx(0.95 * (0.8 + 0.2 * 0.2) * (0.9 + 0.1 * 0.3))
    assert marginals["Route"]["Open"] == pytest.approx(0.8 * 0.9)


def test_every_form_of_a_bif_table_by_hand():
    assert infer(parse(BIF.encode(), "m.bif").chain, {}).risk == pytest.approx(0.21 * 0.9 + (1 - 0.21 - 0.42) * 0.2)


def test_states_may_have_spaces_in_bif():
    spaced = (
        BIF.replace("n/a", "washed out").replace("{ no, yes }", "{ not at all, yes }").replace("(no,", "(not at all,")
    )
    chain = parse(spaced.encode(), "m.bif").chain
    assert chain["Road"].states == ("<5", "5-12", "washed out")
    assert infer(chain, {}).risk == pytest.approx(0.21 * 0.9 + (1 - 0.21 - 0.42) * 0.2)


@pytest.mark.parametrize("third", ["0.33", "0.333", "0.3334", "0.33333"])
def test_rounded_rows_are_rescaled_with_a_note(third):
    text = f"variable A {{ type discrete [3] {{ a, b, c }}; }} probability (A) {{ table {third}, {third}, {third}; }}"
    found = parse(text.encode(), "m.bif")
    assert infer(found.chain, {}).risk == pytest.approx(1 / 3, abs=1e-15)
    assert any("rescaled" in note.text for note in found.notes)


def zipped(content):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", content)
    return output.getvalue()


REFUSED = [
    ("xdsl", XDSL.replace("deterministic", "decision"), 'The node "Route" is of the kind "decision"'),
    ("xdsl", XDSL.replace('id="Wind"', 'id="Wind" dynamic="plate"'), '"Wind" changes over time'),
    ("xdsl", XDSL.replace("0.8 0.2", "0.8"), "Wind: <probabilities> has 1 entries, and needs 2"),
    ("xdsl", XDSL.replace("1 0 0 1", "1 1 0 1"), "Damage: <strengths>"),
    ("xdsl", XDSL, "Damage and Route supply nobody"),
    ("xdsl", '<!DOCTYPE smile [<!ENTITY a "text">]><smile>&a;</smile>', "entities"),
    ("xdsl", "<smile>" + "<a>" * 99 + "</a>" * 99 + "</smile>", "nested more than"),
    ("xdsl", XDSL[:300], "not valid XML"),
    ("bif", BIF.replace("default 0.8, 0.2;", ""), r"Line 8, Late: the row \(no, 5-12\) is missing"),
    ("bif", BIF.replace("discrete[3]", "continuous"), "Road is not a discrete variable"),
    ("bif", BIF.replace("0.7, 0.3", "0.7, 0.4"), "Rain, row 1: the probabilities add up to 1.1"),
    ("bif", BIF.replace("probability ( Rain )", "//"), "Rain: it has no probability block"),
    ("bif", BIF.replace("variable Rain", "variable Heavy rain"), '"Heavy rain" has a space'),
    ("bif", BIF.replace("0.7, 0.3", "0.99, 0.001"), "add up to 0.991"),
    ("bif", BIF[:-5], "ends in the middle"),
    ("json", "[" * 100_000, "nested more than"),
    ("json", '{"format": 1,}', "Line 1, column 1[34]"),
    ("json", '{"format": 1, "target": "A", "target": "B"}', '"target" is given twice'),
    ("json", " ", "empty"),
    ("xlsx", "not a zip", "not an Excel workbook"),
    ("xlsx", zipped('<mergeCell ref="A1:XFD1048576"/>'), "cells; the limit"),
    ("xyz", "x", "must end in .json"),
]


@pytest.mark.parametrize(("kind", "content", "message"), REFUSED, ids=[case[2] for case in REFUSED])
def test_what_cannot_be_read_is_refused_by_name(kind, content, message):
    with pytest.raises(InputError, match=message):
        parse(content if isinstance(content, bytes) else content.encode(), f"m.{kind}")


@pytest.mark.parametrize(
    ("limit", "name", "message"),
    [
        ("FILE_BYTES", "format-1.json", "larger than"),
        ("UNPACKED_BYTES", "format-1.xlsx", "unpacks to"),
        ("PARTICIPANTS", "supplier-list.csv", "more than 3 participants"),
        ("PARTICIPANTS", "format-1.xlsx", "more than 3 participants"),
        ("PARTICIPANTS", "format-1.json", "the limit is 3"),
        ("PARTICIPANTS", "noisy.xdsl", "more than 3 nodes"),
        ("SHEET_CELLS", "supplier-list.csv", "more than 3 cells"),
        ("IMPLIED_CELLS", "noisy.xdsl", "implies tables"),
        ("TABLE_CELLS", "format-1.json", "North: a table"),
    ],
)
def test_each_limit_is_enforced(limit, name, message, monkeypatch):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=message):
        read_file(SAMPLES / name)
