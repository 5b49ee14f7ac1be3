"""Choosing the search's algorithm, and checking the frontier that it finds."""

import numpy as np
import pytest

from scm.solvers import frontier
from scm.solvers.search import front, strategy
from tests.oracle import Enumeration, price, steps


def use_only(monkeypatch, *algorithms):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: list(algorithms))
    monkeypatch.setattr(front, "SCREEN_FROM_CELLS", 0)


def assert_the_algorithms_agree(chain, monkeypatch):
    found = []
    for algorithm in (strategy.SWEEP, strategy.MERGING):
        use_only(monkeypatch, algorithm)
        found.append(frontier(chain))
    assert all(one.optimal for one in found)
    for cost in {*found[0].points.costs, *found[1].points.costs}:
        assert found[0].at(cost).risk == pytest.approx(found[1].at(cost).risk, abs=1e-11)


def assert_is_the_frontier(chain, found):
    truth = Enumeration(chain)
    expected = steps(truth.plans())
    assert found.optimal
    for cost, risk in expected:
        assert found.at(cost).risk == pytest.approx(risk, abs=1e-11)
    assert found.points[0].cost == 0
    assert (np.diff(found.points.risks) < -1e-12).all()
    for point in found.points:
        assert point.cost == price(chain, point.plan)
        assert point.risk == pytest.approx(truth.risk(point.plan), abs=1e-12)
        assert all(truth.risk(point.plan.without(name)) > point.risk + 1e-14 for name in point.plan)
