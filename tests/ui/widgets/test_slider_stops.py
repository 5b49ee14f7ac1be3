"""The slider's stops, against enumeration."""

import pytest

from scm import solvers
from scm.bundled import example
from scm.model import Constraints, Plan
from scm.text import percent
from scm.ui.widgets.slider_stops import slider_stops, stops, wording
from tests.oracle import Enumeration, least_risk

CHAIN = example("paper-2-3-1")


def test_every_stop_has_the_least_risk_and_marks_a_plan_that_reaches_it():
    shocks, pinned = {"Supplier 1": "disrupted"}, {"Supplier 2": "operational"}
    constraints, truth = Constraints(Plan(shocks), Plan(pinned)), Enumeration(CHAIN)
    curve, plans = solvers.frontier(CHAIN, constraints=constraints), truth.plans(shocks, pinned)
    found = stops(CHAIN, curve, constraints)
    for stop, (budget, answer) in enumerate(zip(slider_stops(curve), found.answers, strict=True)):
        marked = {name for name, runs in found.funded.items() if any(start <= stop < end for start, end in runs)}
        if budget < CHAIN.cost_of(pinned):
            assert (answer, marked) == (None, set())
            continue
        assert wording(answer)["headline"].endswith(f" {percent(least_risk(plans, budget))}.")
        assert marked == set(answer.solution.plan)
        assert truth.risk({**answer.solution.plan, **shocks}) == pytest.approx(least_risk(plans, budget))
