"""The answer at a glance, for one budget and for every stop of the slider. It takes no inference for each stop."""

import bisect
from dataclasses import dataclass
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.analysis.budgets import slider_stops
from scm.model import Constraints, SupplyChain
from scm.model.budget import spendable
from scm.solvers import Frontier
from scm.solvers.exact import solution_at
from scm.text import counted


class Card(NamedTuple):
    label: str
    figure: str
    remark: str


def answer_cards(answer: Answer) -> list[Card]:
    """What the headline does not say."""
    chain, net = answer.chain, answer.net_benefit
    among = "option" if chain.measures else "participant"
    return [
        Card("Spent", answer.money(answer.solution.cost), f"on {counted(len(answer.solution.plan), among)}"),
        Card("Left", answer.money(answer.left), "of the budget"),
        *([Card("Net benefit", str(net), "loss avoided, less the cost")] if net else []),
        Card("Best plan?", *answer.verdict),
    ]


def wording(answer: Answer) -> dict[str, str]:
    """Each text that follows the slider, under the name of its place on the page."""
    texts = {"headline": answer.headline, "decision": answer.decision, "next step": answer.next_step}
    for card in answer_cards(answer):
        texts |= {card.label: card.figure, f"{card.label} remark": card.remark}
    return texts | {"budget": answer.money(answer.budget)}


@dataclass(frozen=True)
class Stops:
    """`answers` has None for a budget that does not cover the pins. `funded` has runs of stops, as start and end."""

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
