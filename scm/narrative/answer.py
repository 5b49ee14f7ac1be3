"""The answer for one budget in words. The slider needs them for all its stops, so they infer as little as they can."""

import bisect
import math
import operator
from dataclasses import replace
from typing import NamedTuple

from scm.analysis.answer import Answer, Proof
from scm.currency import money
from scm.model import SupplyChain
from scm.model.budget import total
from scm.narrative.actions import among_which, and_the_conditions, decision_text, option_names, stop_and_shocks
from scm.narrative.budgets import budget_text, printed_budget
from scm.narrative.frontier import better_plan_text
from scm.narrative.net_benefit import cash_text, net_benefit_text, return_text
from scm.narrative.outcome_text import days_clause, floor_text, leads_with_days, movement, outlook_text
from scm.narrative.quantities import NEGLIGIBLE, Risk, change_of, risk_at, risk_of, told_apart
from scm.text import counted, listing
from scm.tolerances import SAME_RISK

# Among this many steps, one that gains this many times as much for its money as the next is named too.
STEPS_AHEAD, FAR_MORE = 10, 10


class Card(NamedTuple):
    label: str
    value: str
    remark: str


def risks_of(answer: Answer) -> list[Risk]:
    """Without the plan, and with it."""
    return told_apart(risk_of(answer.chain, answer.baseline.risk), risk_at(answer.chain, answer.solution.point))


def headline_text(answer: Answer, is_quick: bool = False) -> str:
    """What to fund and what it buys, in one sentence. If it `is_quick`, options are in order of cost, not of effect."""
    chain, (before, after) = answer.chain, risks_of(answer)
    start = f"With {budget_text(chain, answer.frontier, answer.budget)}"
    if chain.stop:
        start = f"Suppose that {stop_and_shocks(chain, chain.stop, answer.constraints.shocks)}. {start}"
    name, plan = chain.objective.name, answer.solution.plan
    if not answer.has_options:
        return f"{outlook_text(chain, before)} Nothing has a cost yet, so there is no plan to choose."
    if not plan:
        no_plan = f"no plan{among_which(answer.constraints)}"
        why = f"{no_plan} lowers" if answer.solution.optimal else f"{no_plan} was found that lowers"
        stays = days_clause(chain, before) if _says_days(chain) else f"it stays at {before.in_full}"
        return f"{start}, {why} the {name}: {stays}."
    if is_quick:
        order = sorted(plan, key=lambda option: -chain.for_sale(option)[plan[option]])
    else:
        order = [item.name for item in answer.effect.items]
    decision = decision_text(chain, {option: plan[option] for option in order}, 3 if chain.measures else 4)
    buys = days_clause(chain, after, before) if _says_days(chain) else f"the {name} {movement(before, after)}"
    verdict = " This plan costs more than it saves." if (answer.net_benefit or 0) < 0 else ""
    return f"{start}, {decision}: {buys}.{verdict}"


def _says_days(chain: SupplyChain) -> bool:
    """For several targets, the loss says more than their average days. What the headline leaves out has a card."""
    return chain.objective.in_days and not (chain.objective.in_money and chain.further_targets)


def next_step_text(answer: Answer) -> str:
    """The cheapest step beyond the budget that makes a difference to the plan that is shown."""
    chain, frontier, now = answer.chain, answer.frontier, answer.solution.point
    steps, index, allowed = frontier.points, frontier.index_at(answer.budget), among_which(answer.constraints)
    if answer.better:
        return better_plan_text(chain, answer.solution, answer.better)
    worthwhile = now.risk - max(SAME_RISK, NEGLIGIBLE * now.risk)
    step = bisect.bisect_left(steps.risks, -worthwhile, index + 1, key=operator.neg)
    if step == len(steps):
        return _no_next_step_text(answer, index, allowed)
    then = steps[step]
    added = {name: state for name, state in then.plan.items() if now.plan.get(name) != state}
    dropped = [name for name in now.plan if name not in then.plan]
    changed = {name: state for name, state in added.items() if name in now.plan and name in chain.measure_by_name}
    parts = {
        "adds": option_names(chain, {name: state for name, state in added.items() if name not in changed}),
        "changes to": option_names(chain, changed),
        "drops": option_names(chain, {name: now.plan[name] for name in dropped}),
    }
    needed, at_hand = (printed_budget(chain, frontier, amount) for amount in (then.cost, answer.budget))
    moves = [f"{verb} {listing(names, 3)}" for verb, names in parts.items() if names]
    return (
        f"The next step needs {money(total(needed, -at_hand), chain.money.exactly)} more, "
        f"{budget_text(chain, frontier, then.cost)} in all. "
        f"It {', '.join(moves)}, and takes {change_of(chain, now.risk - then.risk).size} off the "
        f"{chain.objective.name}, to {told_apart(risk_at(chain, now), risk_at(chain, then))[1].in_full}."
    ) + _greater_step_text(answer, index, step)


def _no_next_step_text(answer: Answer, index: int, allowed: str) -> str:
    chain, frontier = answer.chain, answer.frontier
    enough, is_last = budget_text(chain, frontier, frontier.points.costs[index]), index == len(frontier.points) - 1
    if not frontier.optimal:
        better = "better" if is_last else "noticeably better"
        return f"No plan{allowed} was found that does {better}{chain.objective.words.setting} with more than {enough}."
    floor = Risk(frontier.points.risks[-1], unit=chain.objective.unit).in_full
    start = "Under these conditions, more" if allowed else "More"
    if is_last:
        return f"{start} money buys nothing: {enough} already reaches the floor of {floor}."
    return f"{start} money buys next to nothing: the floor is {floor}."


def _greater_step_text(answer: Answer, index: int, following: int) -> str:
    """A step that gains little would hide a great one just behind it."""
    chain, costs, risks = answer.chain, answer.frontier.points.costs, answer.frontier.points.risks
    ahead = range(following, min(len(costs), following + STEPS_AHEAD))
    gains = {step: (risks[index] - risks[step]) / (costs[step] - costs[index] or math.inf) for step in ahead}
    if gains[best := max(gains, key=gains.__getitem__)] <= FAR_MORE * gains[following]:
        return ""
    gain = change_of(chain, risks[index] - risks[best]).size
    return f" A budget of {budget_text(chain, answer.frontier, costs[best])} does far more, and takes off {gain}."


def plan_proof_text(answer: Answer) -> str:
    chain, solution, setting = answer.chain, answer.solution, answer.chain.objective.words.setting
    allowed = among_which(answer.constraints)
    match answer.proof:
        case Proof.BY_ITS_METHOD:
            return f"No other plan within this budget{allowed} has a lower {chain.objective.name}{setting}."
        case Proof.BY_THE_SEARCH:
            proven = f"no plan{allowed} does better{setting}"
            return f"This method gives no proof, but the built-in search proves that {proven}."
        case Proof.BEATEN:
            gap = change_of(chain, solution.risk - answer.frontier.at(answer.budget).risk)
            return f"The built-in search does {gap.size} better."
    if solution.bound:
        floor = floor_text(chain, solution.bound, below=solution.risk)
        return f"A better plan may exist, but none within this budget{allowed} gets below {floor}{setting}."
    return "A better plan may exist."


def verdict_card(answer: Answer) -> Card:
    verdict = "Yes, proven" if answer.proven_best else "No" if answer.proof is Proof.BEATEN else "Not proven"
    objective, limits = answer.chain.objective, and_the_conditions(answer.constraints)
    reasons = {
        Proof.BY_ITS_METHOD: f"least {objective.noun}{objective.words.setting} within this budget{limits}",
        Proof.BY_THE_SEARCH: f"within this budget{limits}, as the built-in search confirms",
    }
    return Card("Best plan?", verdict, reasons.get(answer.proof) or plan_proof_text(answer))


def answer_cards(answer: Answer) -> list[Card]:
    """What the headline does not say."""
    chain, net = answer.chain, net_benefit_text(answer)
    cost, has_both = answer.solution.cost, leads_with_days(chain) and chain.objective.in_money
    left = max(0.0, total(printed_budget(chain, answer.frontier, answer.budget), -chain.money.shown(cost)))
    what = f"on {counted(len(answer.solution.plan), 'option' if chain.measures else 'participant')}"
    worth = f"loss avoided{f' {chain.objective.horizon}' * bool(chain.years)}, less the cost"
    if net and cost and answer.risk_removed > SAME_RISK:
        worth = return_text(chain, answer.risk_removed, cost)
    return [
        Card("Spent", money(cost, chain.money), cash_text(chain, answer.solution.plan) or what),
        _other_outcome_card(answer) if has_both else Card("Left", money(left, chain.money), "of the budget"),
        *([Card("Net benefit", net, worth)] if net else []),
        verdict_card(answer),
    ]


def _other_outcome_card(answer: Answer) -> Card:
    chain = answer.chain
    if _says_days(chain):
        before, after = risks_of(answer)
        return Card("Loss", after.short, f"{after.unit.per_period}, against {before.short} with no action")
    before, after = told_apart(*(replace(risk, unit=chain.objective.chance_unit) for risk in risks_of(answer)))
    return Card("Short", after.short, f"a year for the average target, against {before.short}")
