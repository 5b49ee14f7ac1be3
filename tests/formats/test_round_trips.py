import io
import json
import warnings
from dataclasses import replace

import openpyxl
import pytest

from scm.errors import InputError
from scm.formats.files import parse, read_file, serialise
from scm.formats.model_file import model_json
from scm.formats.reading import Reading
from scm.inference import risks
from scm.model import SupplyChain
from scm.model.edits.references import renamed
from tests.chains import AWKWARD_NAMES, SAMPLES, diamond, random_chain, random_plan, ruled
from tests.formats.round_trips import rounded, through
from tests.oracle import Enumeration


def awkward(seed, **settings):
    chain = random_chain(seed, **settings)
    for participant, name in zip(chain.participants, [*AWKWARD_NAMES, "table", "007", "'-x"], strict=False):
        chain = renamed(chain, participant.name, name)
    return replace(chain, name="Chaîne <1>")


def edited_workbook(change):
    book = openpyxl.load_workbook(SAMPLES / "format-1.xlsx")
    change(book)
    book.save(output := io.BytesIO())
    return parse(output.getvalue(), "m.xlsx").chain


def test_a_remark_beside_a_setting_is_not_part_of_it():
    def remark(book):
        for row in range(1, book["Model"].max_row + 1):
            book["Model"].cell(row, 3, "checked")

    assert edited_workbook(remark) == edited_workbook(lambda book: None)


def test_a_description_longer_than_a_cell_survives_the_workbook():
    chain = replace(diamond(), description="x" * 70_000)
    assert through(chain, "xlsx").description == chain.description


@pytest.mark.parametrize("name", ["format-1.json", "format-1.xlsx"])
def test_the_frozen_samples_open_whole(name):
    stored = json.loads((SAMPLES / "format-1.json").read_text(encoding="utf-8"))
    assert json.loads(model_json.write(read_file(SAMPLES / name).chain)) == stored


@pytest.mark.parametrize("seed", range(20))
def test_json_and_excel_keep_the_model(seed):
    chain = awkward(seed)
    assert through(chain, "json") == chain
    assert rounded(through(chain, "xlsx")) == rounded(chain)


@pytest.mark.parametrize("kind", ["bif", "xdsl", "csv"])
@pytest.mark.parametrize("seed", range(20))
def test_other_formats_keep_the_names_and_the_risk(seed, kind):
    chain = awkward(seed, tables=0, states=2) if kind == "csv" else awkward(seed)
    plan = random_plan(chain, seed)
    if kind == "csv":
        back = parse(serialise(chain, "m.csv").content, "m.csv", Reading(chain.target)).chain
        same = {name: back[name].states[chain[name].states.index(state)] for name, state in plan.items()}
    else:
        back, same = through(chain, kind), plan
    assert risks(back, [same]) == pytest.approx([Enumeration(chain).risk(plan)], abs=1e-12)


@pytest.mark.parametrize("kind", ["bif", "xdsl"])
def test_a_rule_too_wide_for_a_table_is_exported_through_helpers(kind):
    parts = [ruled(f"Part {n}", 1, 0.01 if n < 30 else 0.9) for n in range(45)]
    plant = ruled("Plant", 2, 0, *(([p.name], 0.5) for p in parts[:30]), ([p.name for p in parts[30:]], 0.8))
    chain = SupplyChain("Wide", "Plant", (*parts, plant))
    assert "Helper nodes were added for Plant" in serialise(chain, f"m.{kind}").notes[-1]
    assert risks(through(chain, kind), [{}]) == pytest.approx([1 - 0.995**30 * (1 - 0.8 * 0.9**15)])


@pytest.mark.parametrize("kind", ["bif", "xdsl"])
@pytest.mark.pgmpy
def test_pgmpy_reads_what_is_exported(kind, tmp_path):
    (path := tmp_path / f"m.{kind}").write_bytes(serialise(diamond(), path.name).content)
    with warnings.catch_warnings(action="ignore"):
        from pgmpy.inference import VariableElimination
        from pgmpy.readwrite import BIFReader, XDSLReader

        model = (BIFReader if kind == "bif" else XDSLReader)(str(path)).get_model()
        assert VariableElimination(model).query(["Plant"]).get_value(Plant="disrupted") == pytest.approx(0.154)


def test_workbook_rows_and_columns_are_matched_by_label():
    def shuffle(book):
        sheet = book["Tables"]
        sheet.move_range("A7:C7", rows=2)
        sheet.move_range("B6:B9", cols=3)
        sheet["A8"] = " Disrupted"

    assert edited_workbook(shuffle) == read_file(SAMPLES / "format-1.json").chain


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("Tables", "A8", "operational", 'lacks the row "Résine = disrupted"'),
        ("Tables", "B8", None, 'Sheet "Tables", cell B8: a probability is missing'),
        ("Links", "B2", "Resin", 'Sheet "Links", cell B2: "Resin" is not a participant'),
        ("States", "D2", "1,200", "cell D2: .* ambiguous"),
        ("Model", "B2", 5, 'the format is "5"'),
    ],
)
def test_a_slip_in_the_workbook_is_named(sheet, cell, value, message):
    with pytest.raises(InputError, match=message):
        edited_workbook(lambda book: book[sheet].__setitem__(cell, value))
