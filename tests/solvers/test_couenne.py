import os
import sys
import types
from pathlib import Path

import psutil
import pytest

from scm.errors import SolverError
from scm.solvers import Options, solve
from scm.solvers.minlp import optimise
from scm.solvers.minlp.locate import choose_solver
from tests import fake_couenne
from tests.chains import diamond

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for Couenne is a script with a #! line")


@pytest.fixture(autouse=True)
def no_couenne(tmp_path, monkeypatch):
    monkeypatch.delenv("SCM_COUENNE", raising=False)
    monkeypatch.setitem(sys.modules, "amplpy", None)
    for name in ("PATH", "HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / name))


@pytest.fixture
def played(tmp_path):
    def play(budget=10, time_limit=30, **outcome):
        fake_couenne.install(tmp_path / "PATH", **outcome)
        return solve(diamond(), budget, Options(method="pyomo", time_limit=time_limit))

    return play


@pytest.mark.parametrize("place", ["PATH", "HOME/.idaes/bin", "LOCALAPPDATA/idaes/bin", "setting", "amplpy"])
def test_couenne_is_found_wherever_it_is_installed(place, tmp_path, monkeypatch):
    program = str(fake_couenne.install(tmp_path / place))
    if place == "setting":
        monkeypatch.setenv("SCM_COUENNE", program)
    if place == "amplpy":
        monkeypatch.setitem(
            sys.modules, "amplpy", types.SimpleNamespace(modules=types.SimpleNamespace(find=lambda _: program))
        )
    assert choose_solver(None) == ("couenne", program)
    assert choose_solver("scip") == ("scip", None)


def test_scip_serves_without_it_unless_it_is_asked_for():
    assert choose_solver(None) == ("scip", None)
    with pytest.raises(SolverError, match=r"Couenne is not installed.*amplpy"):
        choose_solver("couenne")


def test_a_true_claim_is_passed_on_and_limits_go_in_the_option_file(played, tmp_path):
    found = played(budget=5)
    assert (found.solver, found.optimal, found.notes) == ("couenne", True, ())
    options = dict(line.split() for line in (tmp_path / "PATH" / "couenne.opt").read_text().splitlines())
    assert options["allowable_fraction_gap"] == "0"
    assert 0 < float(options["time_limit"]) <= 30
    assert not Path((tmp_path / "PATH" / "folder").read_text()).exists()


@pytest.mark.parametrize(
    ("outcome", "note", "bound"),
    [
        ({"code": 3, "bound": 0.154}, "called its plan optimal, but it is not", None),
        ({"code": 220, "values": False}, "infeasible, which is wrong", None),
        ({"code": 421, "bound": 0.02}, "best plan so far", 0.02),
        ({"code": 410, "values": False, "bound": 0.01}, "before it found a plan", 0.01),
    ],
)
def test_no_other_outcome_counts_as_a_proof_and_the_better_plan_is_offered(played, outcome, note, bound):
    found = played(**outcome)
    assert (found.optimal, found.bound, found.risk) == (False, bound, pytest.approx(0.154))
    assert note in found.notes[0]
    assert found.better.plan == {"Resin": "operational"}


def test_optimal_at_the_very_end_of_the_time_is_not_believed(played, monkeypatch):
    monkeypatch.setattr(optimise, "GRACE_SECONDS", 60)
    found = played(budget=5, time_limit=0.1, sleep=0.6)
    assert not found.optimal
    assert "best plan so far" in found.notes[0]


def test_a_solver_that_overruns_is_stopped(played, tmp_path):
    found = played(time_limit=4, sleep=600)
    assert "before it found a plan" in found.notes[0]
    pid = int((tmp_path / "PATH" / "pid").read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_crash_is_a_clear_error(played):
    with pytest.raises(SolverError, match=r"Couenne .* failed"):
        played(code=None)
