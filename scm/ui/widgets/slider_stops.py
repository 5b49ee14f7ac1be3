"""The answer at every stop of the slider, so that the browser can follow it without the server."""

import bisect
from dataclasses import dataclass

from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range
from scm.model import Constraints, SupplyChain
from scm.model.budget import spendable
from scm.narrative.answer import answer_cards, headline_text, next_step_text
from scm.narrative.budgets import budget_text
from scm.narrative.business_case import cheaper_plan_text
from scm.solvers import Frontier
from scm.solvers.exact import solution_at
from scm.text import significant

# Beyond this, working out what each option buys at every stop would hold up the page.
MOST_NAMES = 80


def slider_stops(frontier: Frontier) -> list[float]:
    top, step = budget_range(frontier)
    return [float(significant(step * stop, 6)) for stop in range(round(top / step) + 1)]


def wording(answer: Answer) -> dict[str, str]:
    """Each text that follows the slider, under the name of its place on the page."""
    texts = {
        "headline": headline_text(answer, is_quick=len(answer.chain.names) > MOST_NAMES),
        "cheaper": cheaper_plan_text(answer),
        "next step": next_step_text(answer),
    }
    for card in answer_cards(answer):
        texts |= {card.label: card.value, f"{card.label} remark": card.remark}
    return texts | {"budget": budget_text(answer.chain, answer.frontier, answer.budget)}


@dataclass(frozen=True)
class Stops:
    """`answers` has None where the required options cost too much. `funded` has runs of stops: start and end."""

    answers: list[Answer | None]
    funded: dict[str, list[tuple[int, int]]]


def stops(chain: SupplyChain, frontier: Frontier, constraints: Constraints) -> Stops:
    budgets = slider_stops(frontier)
    steps = [frontier.index_at(budget) if spendable(budget) >= frontier.points.costs[0] else -1 for budget in budgets]
    answers = [
        Answer(chain, budget, constraints, frontier, solution_at(frontier, budget)) if step >= 0 else None
        for budget, step in zip(budgets, steps, strict=True)
    ]
    funded = {}
    for name, spans in frontier.points.funded_spans().items():
        runs = [(bisect.bisect_left(steps, start), bisect.bisect_left(steps, end)) for start, end in spans]
        if runs := [(start, end) for start, end in runs if start < end]:
            funded[name] = runs
    return Stops(answers, funded)
