"""The best plan for a stop beside the best plan for the average year."""

from collections.abc import Sequence

from scm.analysis.answer import Answer
from scm.analysis.stops import Aim, Contender
from scm.currency import money
from scm.model import SupplyChain
from scm.model.stops import under_stop
from scm.narrative.actions import and_the_conditions, decision_text, option_text
from scm.narrative.budgets import budget_text
from scm.narrative.quantities import Money, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing
from scm.tolerances import SAME_RISK

AIMS = {Aim.THE_STOP: "this stop", Aim.THE_YEAR: "the average year"}
MOST_NAMED = 6


def usual_plan_name(for_year: Answer) -> str:
    best = "best plan" if for_year.proven_best else "best plan found"
    return f"the {best} for the average year {_within(for_year)}"


def _within(answer: Answer) -> str:
    return f"within {budget_text(answer.chain, answer.frontier, answer.budget)}{and_the_conditions(answer.constraints)}"


def contender_title(one: Contender) -> str:
    if one.aim in AIMS:
        return f"{'Best' if one.proven else 'Best found'} for {AIMS[one.aim]}"
    return "Your plan" if one.aim is Aim.OWN else "No action"


def contenders_table(stopped: SupplyChain, found: Sequence[Contender]) -> ResultTable:
    """`stopped` is the model under its stop."""
    year = under_stop(stopped, None)
    columns: dict[str, Sequence[Entry]] = {
        "Plan": list(map(contender_title, found)),
        "It funds": [
            listing([option_text(year, *item) for item in one.plan.items()], MOST_NAMED) or "Nothing" for one in found
        ],
        "Cost": [Money(one.cost, year.money) for one in found],
        stopped.objective.heading: told_apart(*(risk_of(stopped, one.in_the_stop) for one in found)),
        year.objective.heading: told_apart(*(risk_of(year, one.in_the_year) for one in found)),
    }
    return ResultTable.of(columns)


def contenders_text(answer: Answer, found: Sequence[Contender]) -> str:
    """Whether it matters which of the two is aimed at. `answer` is the one for the stop."""
    stopped, year, by_aim = answer.chain, under_stop(answer.chain, None), {one.aim: one for one in found}
    idle, for_stop, for_year = by_aim[Aim.NO_ACTION], by_aim[Aim.THE_STOP], by_aim[Aim.THE_YEAR]
    within = _within(answer)
    if idle.in_the_stop <= SAME_RISK:
        return "Nothing is lost in this stop, so it needs no plan."
    if not for_stop.plan:
        text = f"In this stop, no plan {within} {'helps' if for_stop.proven else 'was found that helps'}."
        if answer.frontier.optimal and answer.frontier.points.costs[1:]:
            least = budget_text(year, answer.frontier, answer.frontier.points.costs[1])
            return f"{text} The cheapest that does needs {least}."
        return text
    own, other = told_apart(*(risk_of(stopped, one.in_the_stop) for one in (for_stop, for_year)))
    name, best = stopped.objective.name, {True: "best plan", False: "best plan found"}
    text = (
        f"The {best[for_stop.proven]} for this stop {within} is to {decision_text(year, for_stop.plan, 3)}. "
        f"It costs {money(for_stop.cost, year.money)}, and leaves {stopped.objective.article} {name} of {own}."
    )
    usual = f"The {best[for_year.proven]} for the average year"
    if for_stop.plan == for_year.plan:
        return f"{text} {usual} is the same."
    if abs(for_year.in_the_stop - for_stop.in_the_stop) <= SAME_RISK:
        return f"{text} {usual} does as well in this stop, and costs {money(for_year.cost, year.money)}."
    return f"{text} {usual} would leave {other} in this stop."
