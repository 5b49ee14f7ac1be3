import json
import subprocess
import sys

import pytest

import scm
from scm.bundled import EXAMPLES, example
from scm.cli import main
from scm.model.generator import generate
from tests.chains import SAMPLES, diamond


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    scm.save(diamond(["Resin", "A=B", "South", "Port", "Plant"]), "m.json")

    def command(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in line else out

    return command


def test_risk(run):
    found = run("risk m.json --do Resin=disrupted --do A=B=operational --json")
    assert (found["risk"], found["exact"], found["marginals"]["South"]) == (0, True, {"operational": 0, "disrupted": 1})
    assert "Risk that Plant is disrupted: 15.4%" in run("risk m.json")


def test_frontier(run):
    found = run("frontier m.json --exclude A=B --json")
    assert found["optimal"] is True
    assert [(p["cost"], list(p["plan"])) for p in found["points"]] == [(0, []), (10, ["Resin"]), (40, ["South"])]
    assert "Proven optimal. 3 steps" in run("frontier m.json")
    assert "Ruled out: A=B." in (told := run("frontier m.json --exclude A=B"))
    assert "Proven optimal, under the conditions above." in told


@pytest.mark.parametrize("method", ["exact", "ga", "pyomo --solver scip --formulation f2 --no-vi1 --no-vi2"])
def test_solve(run, method):
    found = run(f"solve m.json --budget 12 --pin Port=operational --seed 3 --method {method} --json")
    assert (found["plan"], found["cost"]) == ({"Port": "operational", "Resin": "operational"}, 11)
    assert (found["risk"], found["objective"]) == pytest.approx((0.06, 0.06))
    assert found["optimal"] == (found["bound"] is not None) == (method != "ga")
    assert {"method", "solver", "seconds", "exact", "interval"} <= found.keys()


@pytest.mark.pgmpy
def test_check_and_explain(run):
    assert run("check m.json --do Resin=disrupted --json")["ok"] is True
    south = next(p for p in run("explain m.json --budget 10 --json")["participants"] if p["name"] == "South")
    assert (south["risk_if_operational"], south["risk_if_disrupted"]) == pytest.approx((0, 0.2))


def test_generate_and_convert(run):
    run("generate --echelons 3,2,1 --states 3 --seed 4 -o g.json")
    assert scm.load("g.json") == generate([3, 2, 1], 3, 4)
    run(f"convert {SAMPLES / 'noisy.xdsl'} n.xlsx --target Damage --worst Damage=Severe")
    assert scm.risk(scm.load("n.xlsx")) == pytest.approx(1 - 0.99 * 0.94 * 0.94)


@pytest.mark.parametrize("command", ["risk", "explain", "solve --budget 0"])
def test_the_worst_state_is_named_in_any_command(run, command):
    found = run(f"{command} {SAMPLES / 'noisy.xdsl'} --target Damage --worst Damage=Severe --json")
    assert found["risk"] == pytest.approx(1 - 0.99 * 0.94 * 0.94)


def test_the_worst_state_is_named_from_python():
    with pytest.warns(UserWarning, match="no costs"):
        chain = scm.load(SAMPLES / "noisy.xdsl", target="Damage", worst={"Damage": "Severe"})
    assert scm.risk(chain) == pytest.approx(1 - 0.99 * 0.94 * 0.94)


def test_the_account_of_an_import_stays_out_of_the_result(capsys):
    assert main(["risk", str(SAMPLES / "supplier-list.csv"), "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["exact"], err) == (True, "Read 6 rows.\n")


def test_an_estimate_is_marked_in_json_and_in_python(run):
    run("generate --echelons 150,80,40,10,1 --rules --sharing 1 -o wide.json")
    for found in (run("risk wide.json --json"), run("solve wide.json --budget 200 --method ga --generations 1 --json")):
        assert found["exact"] is False
        assert found["interval"][0] < found["risk"] < found["interval"][1]
    with pytest.warns(UserWarning, match="estimated"):
        scm.risk(scm.load("wide.json"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("risk nothing.json", "nothing.json cannot be read"),
        ("risk m.json --do Resin", "should be NAME=STATE"),
        ("risk m.json --do Resin=operational --do Resin=disrupted", "two states"),
        ("solve m.json --budget -5", "not an amount from 0 up"),
        ("solve m.json --budget nan", "--budget"),
        ("solve m.json --budget 5 --exclude Ghost", '"Ghost"'),
        ("frontier m.json --time-limit 0", "The time limit is 0"),
        ("generate --echelons 3,x -o g.json", "not whole numbers"),
        ("convert m.json nowhere/m.json", "cannot be written"),
        ("report m.json --budget 5 -o m.json", "must end in .html"),
        ("app --port 99999", "cannot listen"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(run, line, message):
    assert message in run(line, status=2)


def test_the_built_in_search_starts_without_the_heavy_libraries():
    code = "import sys, scm.cli; scm.cli.main(['frontier', sys.argv[1]]); print(*sys.modules)"
    printed = subprocess.run(
        [sys.executable, "-c", code, SAMPLES / "format-1.json"], capture_output=True, text=True, check=True
    )
    assert not {"pyomo", "pgmpy", "streamlit", "pandas", "openpyxl", "networkx"} & set(printed.stdout.split())


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_proven_and_says_that_it_is_illustrative(name):
    assert "illustrative" in example(name).description
    assert scm.frontier(example(name)).optimal


def test_the_case_studies_saturate_at_the_papers_budgets():
    assert [scm.frontier(example(name)).points[-1].cost for name in EXAMPLES[-4:]] == [268, 190, 133, 67]


def test_simulate_reports_the_years_that_it_played_within_its_time_limit(run):
    scm.save(example("hospital-supplies"), "days.json")
    played = run("simulate days.json --years 1000000 --time-limit 1e-9 --json")["years"]
    assert 0 < played < 1_000_000
    said = run("simulate days.json --years 1000000 --time-limit 1e-9")
    assert f"{played:,} years were played, of the 1,000,000 asked for, within the time limit." in said


def test_the_cross_check_says_why_it_is_off_where_pgmpy_is_not_installed(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "pgmpy", None)
    assert "pgmpy, which is not installed. It needs Python 3.14 or older." in run("check m.json", status=2)
    assert run("risk m.json --json")["risk"] > 0
