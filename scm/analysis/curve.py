"""What the frontier says beyond one budget: the price of a goal, a better plan, and all its steps."""

from dataclasses import replace

from scm.analysis.decisions import decision_text
from scm.analysis.figures import (
    Entry,
    Figures,
    Money,
    Risk,
    outcome_heading,
    outcome_name,
    stake_of,
    told_apart,
)
from scm.analysis.phrases import reaching, risk_at
from scm.analysis.plans import Effect, held
from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.solvers import Frontier, Point, Solution
from scm.text import counted, money
from scm.tolerances import SAME_RISK

# No table shows these plans, so the sentence names the whole of any that is of modest size.
MOST_NAMED = 15


def least_budget_text(chain: SupplyChain, frontier: Frontier, wanted: float, as_loss: bool = False) -> str:
    """`wanted` is a risk. It is worded in percent, unless it was asked for `as_loss`."""
    point, last = frontier.cheapest_for(wanted), frontier.points[-1]
    found, stake = point or last, stake_of(chain) if as_loss else None
    goal = Risk(wanted, digits=12, stake=stake).in_full
    # Rounded to the usual digits, a risk could seem to lie on the wrong side of the goal.
    risk = told_apart(Risk(found.risk, found.interval, stake=stake), Risk(wanted, stake=stake))[0]
    if point is None:
        start = (
            f"No budget reaches {goal}. The floor"
            if frontier.optimal
            else f"No plan was found that reaches {goal}. The lowest"
        )
        return f"{start} is {risk.in_full}, for {money(last.cost, chain.currency)}."
    least = "The least budget that reaches" if frontier.optimal else "The least budget found to reach"
    reached = reaching(chain, risk)
    if chain.greatest_loss and not as_loss:
        reached = f"a risk of {risk} and {reaching(chain, risk_at(chain, point))}"
    how = decision_text(chain, point.plan, MOST_NAMED)
    return f"{least} {goal} is {money(point.cost, chain.currency)}: {how}, for {reached}."


def comparison_text(chain: SupplyChain, frontier: Frontier, effect: Effect) -> str:
    """How a hand-made plan fares against the frontier under the same shocks."""
    best = frontier.at(effect.cost)
    how = decision_text(chain, best.plan, MOST_NAMED, "ing")
    if best.risk < effect.outcome.risk - SAME_RISK:
        reached, own = told_apart(risk_at(chain, best), effect.risk)
        return f"The same money could reach {reached.in_full} instead of {own.figure}, by {how}."
    if spendable(best.cost) < effect.cost and best.risk <= effect.outcome.risk + SAME_RISK:
        return f"The same {outcome_name(chain)} could be had for {money(best.cost, chain.currency)}, by {how}."
    return (
        "No plan does better for this money."
        if frontier.proven_at(effect.cost)
        else "No plan was found that does better for this money."
    )


def better_plan_text(chain: SupplyChain, solution: Solution, better: Point) -> str:
    reached, own = told_apart(risk_at(chain, better), risk_at(chain, solution.point))
    how = decision_text(chain, better.plan, MOST_NAMED)
    return f"A better plan: {how}, for {reaching(chain, reached)} instead of {own.figure}."


def proof_text(chain: SupplyChain, frontier: Frontier) -> str:
    """How much of a curve is proven."""
    if frontier.optimal:
        return f"Least {outcome_name(chain)} at each budget, proven"
    proven = frontier.points.proven
    return f"Best plans found; {sum(proven):,} of {counted(len(proven), 'step')} proven"


def frontier_figures(chain: SupplyChain, frontier: Frontier) -> Figures:
    rows: list[list[Entry]] = []
    steps = list(frontier.points)
    for point, risk in zip(steps, told_apart(*(risk_at(chain, point) for point in steps)), strict=True):
        proof: list[Entry] = ["yes"]
        if not frontier.optimal:
            own, bound = told_apart(risk, Risk(frontier.bound_at(point.cost), stake=risk.stake))
            digits = max(risk.digits, own.digits)
            risk, proof = replace(risk, digits=digits), ["yes" if point.proven else "no", replace(bound, digits=digits)]
        rows.append([Money(point.cost, chain.currency), risk, "; ".join(held(chain, point.plan)), *proof])
    bounds = [] if frontier.optimal else ["Lower bound"]
    return Figures(["Cost", outcome_heading(chain), "Plan", "Proven best", *bounds], rows)
