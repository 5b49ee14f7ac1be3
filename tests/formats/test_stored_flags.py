"""Files that version 0.1.0 wrote. Every expected value is what that release reported for the file.

The three models come from one supplier list, with ratings, defaults, a cost of "TBC" and a blank share. Packer has 9
assumed impacts and 20 given ones. After the import, Grid was renamed Power grid, which Plant's flag did not follow, and
Haulier was added and linked with the editor's placeholders. The exports hold a part of that model, and carry no flags.
"""

import json
import re

import pytest

import scm
from scm.cli import main
from scm.formats.files import file_at, parse_together
from scm.formats.reading import Reading
from scm.narrative import caveats
from tests.chains import SAMPLES

FLAGGED = {"Quarry", "Glass East", "Glass West", "Caps South", "Packer", "Plant", "Haulier"}
# Each sample has its risk, who is flagged, and the number of assumed figures.
REPORTED = {
    "format-1-flags.json": (0.09889494204427007, FLAGGED, 22),
    "format-2-flags.json": (0.10297391727764302, FLAGGED, 22),
    "format-2-flags.xlsx": (0.10297391727764302, FLAGGED, 22),
    "exported-flags.csv": (0.08214945173177504, set(), 0),
    "exported-flags.xdsl": (0.08214945173177501, set(), 0),
    "exported-flags.bif": (0.08214945173177501, set(), 0),
}


def assert_opens_as_reported(path, name, capsys):
    risk, flagged, assumed = REPORTED[name]
    chain = parse_together([file_at(path)], Reading()).chain
    assert scm.risk(chain) == pytest.approx(risk, abs=1e-12)
    assert set(caveats.flagged(chain)) == flagged
    assert main(["risk", str(path)]) == 0
    counts = re.findall(r"This rests on (\d+) assumed figures", capsys.readouterr().out)
    assert counts == ([str(assumed)] if assumed else [])


@pytest.mark.parametrize("name", REPORTED)
def test_a_stored_file_keeps_its_risk_its_flags_and_its_count(name, capsys):
    assert_opens_as_reported(SAMPLES / name, name, capsys)


@pytest.mark.parametrize("ending", [".json", ".xlsx"])
@pytest.mark.parametrize("name", [name for name in REPORTED if name.startswith("format")])
def test_saving_a_stored_model_again_keeps_them_too(name, ending, tmp_path, capsys):
    path = tmp_path / f"again{ending}"
    assert main(["convert", str(SAMPLES / name), str(path)]) == 0
    capsys.readouterr()
    assert_opens_as_reported(path, name, capsys)


@pytest.mark.parametrize("version", [1, 2])
def test_each_model_file_is_in_the_format_that_its_name_says(version):
    assert json.loads((SAMPLES / f"format-{version}-flags.json").read_bytes())["format"] == version
