"""What the frontier says beyond one budget: the price of a goal, a better plan, and all its steps."""

from dataclasses import replace

from scm.analysis.plans import Effect
from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.narrative.actions import decision_text, option_names
from scm.narrative.budgets import budget_text, printed_budget
from scm.narrative.outcome_text import reaching
from scm.narrative.quantities import Money, Risk, risk_at, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Frontier, Point, Solution
from scm.text import counted
from scm.tolerances import SAME_RISK

# No table shows these plans, so the sentence names the whole of any that is of modest size.
MOST_NAMED = 15


def least_budget_text(chain: SupplyChain, frontier: Frontier, wanted: float, as_loss: bool = False) -> str:
    """`wanted` is a risk. It is worded as money only if it was asked for `as_loss`."""
    point, last = frontier.cheapest_for(wanted), frontier.points[-1]
    found, unit = point or last, chain.objective.unit if as_loss else chain.objective.chance_unit
    goal = Risk(wanted, digits=12, unit=unit).in_full
    # Rounded to the usual digits, a risk could seem to lie on the wrong side of the goal.
    risk = told_apart(Risk(found.risk, found.interval, unit=unit), Risk(wanted, unit=unit))[0]
    if point is None:
        start = (
            f"No budget reaches {goal}. The floor"
            if frontier.optimal
            else f"No plan was found that reaches {goal}. The lowest"
        )
        return f"{start} is {risk.in_full}, for {budget_text(chain, frontier, last.cost)}."
    least = "The least budget that reaches" if frontier.optimal else "The least budget found to reach"
    reached = reaching(chain, risk)
    if chain.objective.in_money and not as_loss:
        reached = f"a {chain.objective.words.noun} of {risk.in_full} and {reaching(chain, risk_at(chain, point))}"
    how = decision_text(chain, point.plan, MOST_NAMED)
    return f"{least} {goal} is {budget_text(chain, frontier, point.cost)}: {how}, for {reached}."


def comparison_text(chain: SupplyChain, frontier: Frontier, effect: Effect) -> str:
    """How a hand-made plan fares against the frontier under the same shocks."""
    best, setting = frontier.at(effect.cost), chain.objective.words.setting
    how = decision_text(chain, best.plan, MOST_NAMED, "ing")
    if best.risk < effect.risk - SAME_RISK:
        reached, own = told_apart(risk_at(chain, best), risk_of(chain, effect.risk))
        return f"The same money could reach {reached.in_full} instead of {own.short}, by {how}."
    if spendable(best.cost) < effect.cost and best.risk <= effect.risk + SAME_RISK:
        enough = budget_text(chain, frontier, best.cost)
        return f"The same {chain.objective.name}{setting} could be had for {enough}, by {how}."
    if frontier.proven_at(effect.cost):
        return f"No plan does better{setting} for this money."
    return f"No plan was found that does better{setting} for this money."


def better_plan_text(chain: SupplyChain, solution: Solution, better: Point) -> str:
    reached, own = told_apart(risk_at(chain, better), risk_at(chain, solution.point))
    how = decision_text(chain, better.plan, MOST_NAMED)
    return f"A better plan: {how}, for {reaching(chain, reached)} instead of {own.short}."


def proof_text(chain: SupplyChain, frontier: Frontier) -> str:
    """How much of a curve is proven."""
    if frontier.optimal:
        return f"Least {chain.objective.name} at each budget, proven"
    proven = frontier.points.proven
    return f"Best plans found; {sum(proven):,} of {counted(len(proven), 'step')} proven"


def frontier_table(chain: SupplyChain, frontier: Frontier) -> ResultTable:
    rows: list[list[Entry]] = []
    steps, objective = list(frontier.points), chain.objective
    also = [objective.words.heading] if objective.has_days_and_money else []
    for point, risk in zip(steps, told_apart(*(risk_at(chain, point) for point in steps)), strict=True):
        proof: list[Entry] = ["yes"]
        if not frontier.optimal:
            own, bound = told_apart(risk, Risk(frontier.bound_at(point.cost), unit=risk.unit))
            digits = max(risk.digits, own.digits)
            risk, proof = replace(risk, digits=digits), ["yes" if point.proven else "no", replace(bound, digits=digits)]
        cost = Money(point.cost, chain.money.exactly, printed_budget(chain, frontier, point.cost))
        days = [replace(risk, unit=objective.chance_unit)] * len(also)
        rows.append([cost, *days, risk, "; ".join(option_names(chain, point.plan)), *proof])
    bounds = [] if frontier.optimal else ["Lower bound"]
    return ResultTable(["Cost", *also, chain.objective.heading, "Plan", "Proven best", *bounds], rows)
