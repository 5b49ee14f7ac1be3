"""The best plan for a stop beside the best plan for the average year."""

from collections.abc import Sequence

from scm.analysis.answer import Answer
from scm.analysis.stops import Aim, Contender
from scm.currency import money
from scm.model import SupplyChain
from scm.model.stops import under_stop
from scm.narrative.actions import option_text
from scm.narrative.quantities import Money, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing
from scm.tolerances import SAME_RISK

AIMS = {Aim.THE_STOP: "this stop", Aim.THE_YEAR: "the average year"}
MOST_NAMED = 6


def usual_plan_name(for_year: Answer) -> str:
    best = "best plan" if for_year.proven_best else "best plan found"
    return f"the {best} for the average year within {money(for_year.budget, for_year.chain.money)}"


def contender_title(one: Contender) -> str:
    if one.aim in AIMS:
        return f"{'Best' if one.proven else 'Best found'} for {AIMS[one.aim]}"
    return "Your plan" if one.aim is Aim.OWN else "No action"


def contenders_table(stopped: SupplyChain, found: Sequence[Contender]) -> ResultTable:
    """`stopped` is the model under its stop."""
    year = under_stop(stopped, None)
    columns: dict[str, Sequence[Entry]] = {
        "Plan": list(map(contender_title, found)),
        "It funds": [listing([option_text(year, *item) for item in one.plan.items()], MOST_NAMED) for one in found],
        "Cost": [Money(one.cost, year.money) for one in found],
        stopped.objective.heading: told_apart(*(risk_of(stopped, one.in_the_stop) for one in found)),
        year.objective.heading: told_apart(*(risk_of(year, one.in_the_year) for one in found)),
    }
    return ResultTable.of(columns)


def contenders_text(stopped: SupplyChain, found: Sequence[Contender], budget: float) -> str:
    """Whether it matters which of the two is aimed at."""
    year, by_aim = under_stop(stopped, None), {one.aim: one for one in found}
    for_stop, for_year = by_aim[Aim.THE_STOP], by_aim[Aim.THE_YEAR]
    start, best = f"Within {money(budget, year.money)}", "best" if for_year.proven else "best found"
    if for_year.in_the_stop <= for_stop.in_the_stop + SAME_RISK:
        rival = "no plan does better" if for_stop.proven else "no plan was found that does better"
        return f"{start}, {rival} in this stop than the {best} for the average year."
    own, other = told_apart(*(risk_of(stopped, one.in_the_stop) for one in (for_stop, for_year)))
    usual, least = told_apart(*(risk_of(year, one.in_the_year) for one in (for_stop, for_year)))
    return (
        f"{start}, a plan made for this stop leaves {stopped.objective.article} {stopped.objective.name} of {own} "
        f"in it, and the {best} for the average year leaves {other}. "
        f"In the average year they leave {usual} and {least}."
    )
