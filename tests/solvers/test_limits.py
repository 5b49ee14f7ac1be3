"""Time here is counted in looks at the clock, so these tests do not depend on the machine's speed."""

import itertools
import types

import pytest

import scm
from scm import clock
from scm.cli import main
from scm.errors import TimeLimitError
from scm.model.generator import generate
from scm.solvers import Options, solve
from tests.chains import random_chain
from tests.oracle import Enumeration, least_risk


@pytest.fixture
def now(monkeypatch):
    """Each look takes a millisecond."""
    ticks = itertools.count()
    monkeypatch.setattr(clock, "time", types.SimpleNamespace(perf_counter=lambda: next(ticks) / 1000))
    return clock.time.perf_counter


@pytest.mark.parametrize("method", ["exact", "ga"])
@pytest.mark.parametrize("seed", range(25))
def test_wherever_the_time_runs_out_the_answer_is_true_and_on_time(now, seed, method, monkeypatch):
    monkeypatch.setattr(clock, "GRACE_SECONDS", 2)
    chain, limit = random_chain(seed, count=7), 0.001 * 1.35**seed
    truth, start = Enumeration(chain), now()
    found, best = solve(chain, 9, Options(method=method, time_limit=limit)), least_risk(truth.plans(), 9)
    assert now() - start < limit + 2.05
    assert found.risk == pytest.approx(truth.risk(found.plan), abs=1e-12)
    assert (found.bound or 0) <= best + 1e-12


@pytest.mark.parametrize("method", ["exact", "ga"])
def test_a_limit_too_short_for_one_evaluation_is_refused_on_time(now, method):
    chain = generate([1500, 300, 1], rules=True, seed=len(method))
    start = now()
    with pytest.raises(TimeLimitError, match="too short to evaluate this model"):
        solve(chain, 100, Options(method=method, time_limit=0.5))
    assert now() - start < 1


def test_a_briefing_names_what_its_time_limit_left_out(now, tmp_path):
    scm.save(generate([4, 3, 1], rules=True), tmp_path / "m.json")
    start = now()
    assert (
        main(["report", str(tmp_path / "m.json"), "--budget=90", "--time-limit=1", "-o", str(tmp_path / "b.html")]) == 0
    )
    assert now() - start < 1.5
    assert "left no room for" in (tmp_path / "b.html").read_text(encoding="utf-8")
