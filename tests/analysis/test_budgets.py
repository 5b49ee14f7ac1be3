from dataclasses import replace

import pytest

from scm import solvers
from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range, opening_budget
from scm.bundled import example
from scm.model import Constraints
from scm.narrative.answer import headline_text, verdict_card
from scm.solvers.exact import solution_at
from scm.text import percent
from scm.ui.widgets.slider_stops import slider_stops
from tests.oracle import Enumeration

CHAIN = example("paper-2-3-1")


def priced(costs):
    own = (replace(p, costs=costs(p)) for p in CHAIN.participants)
    return replace(CHAIN, participants=tuple(own))


def curve_of(costs, risks):
    curve = solvers.frontier(CHAIN)
    return replace(curve, points=replace(curve.points, costs=costs, risks=risks))


@pytest.mark.parametrize(
    ("costs", "risks", "top"),
    [
        ((0, 10, 30, 1e15), (0.5, 0.4, 0.3, 0), 33),
        ((0, 30, 1e15), (0.5, 0.4, 0), 33),
        ((0, 0.01, 30), (0.5, 0.4, 0), 33),
        ((0, 10, 20, 900), (0.5, 0.2, 0.001, 0), 27),
        ((0, 10, 20, 900), (0.5, 0.2, 0.1, 0), 980),
    ],
)
def test_the_slider_leaves_out_a_prohibitive_price_and_a_long_flat_tail(costs, risks, top):
    curve = curve_of(costs, risks)
    assert budget_range(curve)[0] == slider_stops(curve)[-1] == top
    assert len(slider_stops(curve)) <= 401


def test_a_model_does_not_open_at_a_prohibitive_price():
    chain = priced(lambda p: {s: c if p.name == "Supplier 5" else 1e15 for s, c in p.costs.items()})
    assert 0 < opening_budget(chain, solvers.frontier(chain)) < 1000


def test_a_model_without_costs_says_so():
    chain = priced(lambda p: {})
    curve, risk = solvers.frontier(chain), percent(Enumeration(CHAIN).risk({}))
    assert headline_text(Answer(chain, 0, Constraints(), curve, solution_at(curve, 0))) == (
        f"The risk is {risk}. Nothing has a cost yet, so there is no plan to choose."
    )


def test_a_plan_without_a_proof_of_its_own_is_judged_by_the_proven_curve():
    curve = solvers.frontier(CHAIN)

    def verdict(spent, frontier=curve):
        found = Answer(CHAIN, 140, Constraints(), frontier, replace(solution_at(curve, spent), optimal=False))
        return found.proven_best, verdict_card(found).value

    assert [verdict(140), verdict(0), verdict(140, replace(curve, optimal=False))] == [
        (True, "Yes, proven"),
        (False, "No"),
        (False, "Not proven"),
    ]
