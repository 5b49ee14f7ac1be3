"""What the frontier says beyond one budget: the price of a goal, a better plan, and all its steps."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.analysis.plans import Effect
from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.narrative.actions import decision_text, option_names
from scm.narrative.budgets import budget_entry, budget_text
from scm.narrative.outcome_text import reaching
from scm.narrative.quantities import Risk, risk_at, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Frontier, Point, Solution
from scm.text import counted
from scm.tolerances import SAME_RISK

# No table shows these plans, so the sentence names the whole of any that is of modest size.
MOST_NAMED = 15


@dataclass(frozen=True)
class Mark:
    """A plan from elsewhere, shown at a budget beside the curve."""

    series: str
    budget: float
    point: Point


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


def frontier_table(chain: SupplyChain, frontier: Frontier, marks: Sequence[Mark] = ()) -> ResultTable:
    """With `marks`, each row also names its series, and the budget within which its proof holds."""
    objective = chain.objective
    headings = {"cost": "Cost"}
    if objective.has_days_and_money:
        headings["days"] = objective.words.heading
    headings |= {"risk": objective.heading, "plan": "Plan", "proven": "Proven best"}
    if not frontier.optimal:
        headings["bound"] = "Lower bound"
    if marks:
        headings = {"series": "Series", **headings, "budget": "Budget"}
    shown = [*(Mark("Built-in search", point.cost, point) for point in frontier.points), *marks]
    risks = told_apart(*(risk_at(chain, mark.point) for mark in shown))
    rows = (_row(chain, frontier, mark, risk) for mark, risk in zip(shown, risks, strict=True))
    return ResultTable.keyed(headings, rows)


def _row(chain: SupplyChain, frontier: Frontier, mark: Mark, risk: Risk) -> dict[str, Entry]:
    point, budget = mark.point, max(mark.budget, frontier.points.costs[0])
    bound = Risk(frontier.bound_at(budget), unit=risk.unit)
    if not frontier.optimal:
        digits = max(risk.digits, told_apart(risk, bound)[0].digits)
        risk, bound = replace(risk, digits=digits), replace(bound, digits=digits)
    return {
        "series": mark.series,
        "cost": budget_entry(chain, frontier, point.cost),
        "days": replace(risk, unit=chain.objective.chance_unit),
        "risk": risk,
        "plan": "; ".join(option_names(chain, point.plan)),
        "proven": "yes" if point.proven or frontier.proves(budget, point.risk) else "no",
        "bound": bound,
        "budget": budget_entry(chain, frontier, mark.budget),
    }
