"""The answer for one budget in words. The slider needs them for all its stops, so they infer nothing for a plan."""

import math
from typing import NamedTuple

from scm.analysis.answer import Answer, Proof
from scm.currency import money
from scm.model import SupplyChain
from scm.model.budget import total
from scm.narrative.actions import among_which, decision_text, option_names, order_text, stop_and_shocks
from scm.narrative.net_benefit import cash_text, net_benefit_text, return_text
from scm.narrative.outcome_text import days_clause, floor_text, leads_with_days, movement, outlook_text
from scm.narrative.quantities import Risk, change_of, risk_at, risk_of, told_apart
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


def headline_text(answer: Answer) -> str:
    """It leads with days or with money, and `decision_sentence` follows. With only a risk, it includes the decision."""
    chain, (before, after) = answer.chain, risks_of(answer)
    start = f"With {money(answer.budget, chain.money)}"
    if chain.stop:
        start = f"Suppose that {stop_and_shocks(chain, chain.stop, answer.constraints.shocks)}. {start}"
    name, cost = chain.objective.name, answer.solution.cost
    if not answer.has_options:
        return f"{outlook_text(chain, before)} Nothing has a cost yet, so there is no plan to choose."
    if not answer.solution.plan:
        no_plan = f"no plan{among_which(answer.constraints)}"
        why = f"{no_plan} lowers" if answer.solution.optimal else f"{no_plan} was found that lowers"
        stays = days_clause(chain, before) if leads_with_days(chain) else f"it stays at {before.in_full}"
        return f"{start}, {why} the {name}: {stays}."
    if not _names_plan_apart(chain):
        return f"{start}, {decision_text(chain, _dearest_first(answer), 4)}: the {name} {movement(before, after)}."
    days = f"{start}, {days_clause(chain, after, before)}." if leads_with_days(chain) else ""
    if not chain.objective.in_money:
        return days
    if not chain.objective.has_net_benefit:
        lead = f"{days} The" if days else f"{start}, the"
        return f"{lead} {name} {movement(before, after)}."
    lead = f"{days} Expected" if days else f"{start}, expected"
    pays = cost and answer.risk_removed > SAME_RISK
    ratio = f": {return_text(chain, answer.risk_removed, cost, name_cost=cost < answer.budget)}" if pays else ""
    verdict = " This plan costs more than it saves." if (answer.net_benefit or 0) < 0 else ""
    return f"{lead} losses {movement(before, after, ending='')}{ratio}.{verdict}"


def decision_sentence(answer: Answer) -> str:
    return f"{order_text(answer.chain, _dearest_first(answer), 5)}." if _names_plan_apart(answer.chain) else ""


def _names_plan_apart(chain: SupplyChain) -> bool:
    return chain.objective.in_money or chain.objective.in_days


def _dearest_first(answer: Answer) -> dict[str, str]:
    """A sentence names only the first few. An order by effect would take inference at every stop of the slider."""
    return dict(sorted(answer.solution.plan.items(), key=lambda item: -answer.chain.for_sale(item[0])[item[1]]))


def next_step_text(answer: Answer) -> str:
    chain, steps, index = answer.chain, answer.frontier.points, answer.frontier.index_at(answer.budget)
    if index == len(steps) - 1:
        if not answer.frontier.optimal:
            most = money(steps.costs[-1], chain.money)
            return f"No plan was found that does better{chain.objective.words.setting} with more than {most}."
        return (
            f"More money buys nothing: {money(steps.costs[-1], chain.money)} already "
            f"reaches the floor of {Risk(steps.risks[-1], unit=chain.objective.unit).in_full}."
        )
    now, then = steps[index], steps[index + 1]
    added = {name: state for name, state in then.plan.items() if now.plan.get(name) != state}
    dropped = [name for name in now.plan if name not in then.plan]
    changed = {name: state for name, state in added.items() if name in now.plan and name in chain.measure_by_name}
    parts = {
        "adds": option_names(chain, {name: state for name, state in added.items() if name not in changed}),
        "changes to": option_names(chain, changed),
        "drops": option_names(chain, {name: now.plan[name] for name in dropped}),
    }
    more = total(chain.money.shown(then.cost), -chain.money.shown(answer.budget)) or total(then.cost, -answer.budget)
    moves = [f"{verb} {listing(names, 3)}" for verb, names in parts.items() if names]
    return (
        f"The next step needs {money(more, chain.money)} more, "
        f"{money(then.cost, chain.money)} in all. "
        f"It {', '.join(moves)}, and takes {change_of(chain, now.risk - then.risk).size} off the "
        f"{chain.objective.name}, to {told_apart(risk_at(chain, now), risk_at(chain, then))[1].in_full}."
    ) + _greater_step_text(answer, index)


def _greater_step_text(answer: Answer, index: int) -> str:
    """A step that gains next to nothing would hide a great one just behind it."""
    chain, costs, risks = answer.chain, answer.frontier.points.costs, answer.frontier.points.risks
    ahead = range(index + 1, min(len(costs), index + 1 + STEPS_AHEAD))
    gains = {step: (risks[index] - risks[step]) / (costs[step] - costs[index] or math.inf) for step in ahead}
    if gains[best := max(gains, key=gains.__getitem__)] <= FAR_MORE * gains[index + 1]:
        return ""
    gain = change_of(chain, risks[index] - risks[best]).size
    return f" A budget of {money(costs[best], chain.money)} does far more, and takes off {gain}."


def answer_text(answer: Answer) -> str:
    return f"{headline_text(answer)} {decision_sentence(answer)}".strip()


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
    objective = answer.chain.objective
    reasons = {
        Proof.BY_ITS_METHOD: f"least {objective.noun}{objective.words.setting} within this budget",
        Proof.BY_THE_SEARCH: "as the built-in search confirms",
    }
    return Card("Best plan?", verdict, reasons.get(answer.proof) or plan_proof_text(answer))


def answer_cards(answer: Answer) -> list[Card]:
    """What the headline does not say."""
    chain, net = answer.chain, net_benefit_text(answer)
    left = max(0.0, total(chain.money.shown(answer.budget), -chain.money.shown(answer.solution.cost)))
    what = f"on {counted(len(answer.solution.plan), 'option' if chain.measures else 'participant')}"
    over = f" {chain.objective.horizon}" if chain.years else ""
    return [
        Card("Spent", money(answer.solution.cost, chain.money), cash_text(chain, answer.solution.plan) or what),
        Card("Left", money(left, chain.money), "of the budget"),
        *([Card("Net benefit", net, f"loss avoided{over}, less the cost")] if net else []),
        verdict_card(answer),
    ]
