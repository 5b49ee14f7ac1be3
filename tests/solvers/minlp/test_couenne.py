import os
import sys
import types
from pathlib import Path

import psutil
import pytest

from scm.errors import SolverError
from scm.solvers import Options, solve
from scm.solvers.minlp import optimise
from scm.solvers.minlp.claims import Claim, Report
from scm.solvers.minlp.locate import choose_solver
from scm.worker import Worker
from tests.browser.waiting import wait_until
from tests.chains import diamond
from tests.solvers.minlp import fake_couenne

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in for Couenne is a script with a #! line")


@pytest.fixture(autouse=True)
def no_couenne(tmp_path, monkeypatch):
    monkeypatch.delenv("SCM_COUENNE", raising=False)
    monkeypatch.setitem(sys.modules, "amplpy", None)
    for name in ("PATH", "HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path / name))


@pytest.fixture
def played(tmp_path):
    def play(budget=10, time_limit=600, solver="couenne", formulation="compact", **outcome):
        fake_couenne.install(tmp_path / "PATH", **outcome)
        return solve(
            diamond(), budget, Options(method="pyomo", time_limit=time_limit, solver=solver, formulation=formulation)
        )

    return play


def options_seen(tmp_path):
    return dict(line.split() for line in (tmp_path / "PATH" / "couenne.opt").read_text().splitlines())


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


def test_the_program_is_found_with_the_ending_that_it_has_on_windows(tmp_path):
    program = fake_couenne.install(tmp_path / "LOCALAPPDATA/idaes/bin")
    renamed = program.rename(program.with_suffix(".exe"))
    assert choose_solver(None) == ("couenne", str(renamed))


def test_scip_serves_without_it_unless_it_is_asked_for():
    assert choose_solver(None) == ("scip", None)
    with pytest.raises(SolverError, match=r"Couenne is not installed.*amplpy"):
        choose_solver("couenne")


def test_a_true_claim_is_passed_on_and_limits_go_in_the_option_file(played, tmp_path):
    found = played(budget=5, solver=None)
    assert (found.solver, found.optimal, found.notes) == ("couenne", True, ())
    options = options_seen(tmp_path)
    assert options["allowable_fraction_gap"] == "0"
    assert 0 < float(options["time_limit"]) <= 300
    assert not Path((tmp_path / "PATH" / "folder").read_text()).exists()


@pytest.mark.parametrize(("formulation", "setting"), [("compact", "no"), ("f1", None), ("f2", None)])
def test_only_compact_keeps_its_rows_from_defining_variables(played, tmp_path, formulation, setting):
    played(formulation=formulation)
    options = options_seen(tmp_path)
    assert (options.get("use_auxcons"), options.get("use_semiaux")) == (setting, setting)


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
    found = played(formulation="f2", **outcome)
    assert (found.optimal, found.bound, found.risk) == (False, bound, pytest.approx(0.154))
    assert note in found.notes[0]
    assert found.better.plan == {"Resin": "operational"}


@pytest.mark.parametrize(
    ("outcome", "what_happened"),
    [
        ({"code": 3}, "Couenne called its plan optimal, but it is not"),
        ({"code": 220, "values": False}, "Couenne called the problem infeasible"),
        ({"code": 421}, "Couenne did not finish in its share of the time"),
        ({"code": None}, "failed"),
    ],
)
def test_scip_takes_over_when_couenne_was_not_asked_for(played, outcome, what_happened):
    found = played(solver=None, **outcome)
    assert (found.solver, found.optimal, found.plan) == ("scip", True, {"Resin": "operational"})
    (note,) = found.notes
    assert what_happened in note
    assert note.endswith("SCIP took over.")


def test_couennes_plan_stands_when_scip_does_no_better(played, monkeypatch):
    reports = iter([Report(Claim.TIME_LIMIT, {(0, 0): 1}, None, 1), Report(Claim.TIME_LIMIT, {}, None, 2)])
    stand_in = types.SimpleNamespace(finished=lambda wait: True, result=lambda: next(reports), stop=lambda: None)
    monkeypatch.setattr(optimise, "Worker", lambda *_: stand_in)
    found = played(solver=None)
    assert (found.solver, found.plan, found.seconds) == ("couenne", {"Resin": "operational"}, 3)
    assert found.notes[-1] == "SCIP did no better in the time left."


@pytest.mark.parametrize("plan_so_far", [None, {(0, 0): 1}])
def test_a_solver_that_overruns_is_stopped(played, tmp_path, monkeypatch, plan_so_far):
    pid_file, waits = tmp_path / "PATH" / "pid", []

    class OutOfTimeOnceItRuns(Worker):
        def finished(self, wait=0):
            waits.append(wait)
            wait_until(lambda: pid_file.exists() and pid_file.read_text())
            if plan_so_far:
                self.send("progress", Report(Claim.TIME_LIMIT, plan_so_far, None, 1))
            return super().finished()

    monkeypatch.setattr(optimise, "Worker", OutOfTimeOnceItRuns)
    found = played(sleep=6000)
    assert sum(waits) <= 600
    assert ("best plan so far" if plan_so_far else "before it found a plan") in found.notes[0]
    assert found.plan == ({"Resin": "operational"} if plan_so_far else {})
    pid = int(pid_file.read_text())
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_crash_is_a_clear_error(played):
    with pytest.raises(SolverError, match=r"Couenne .* failed"):
        played(code=None)
