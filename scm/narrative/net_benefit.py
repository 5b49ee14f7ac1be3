"""What a plan costs, and whether that spending pays."""

from collections.abc import Mapping

from scm.analysis.answer import Answer
from scm.analysis.budgets import paying
from scm.analysis.cash import cash_of
from scm.currency import money, parts_of
from scm.model import SupplyChain
from scm.model.budget import spendable, total
from scm.narrative.budgets import budget_text, printed_budget
from scm.narrative.quantities import Change, Money, benefit_and_net
from scm.solvers import Frontier
from scm.text import counted, per, percent, significant


def return_text(chain: SupplyChain, risk_removed: float, cost: float) -> str:
    """A ratio holds in any unit, so M€ can be read as €."""
    unit, _ = parts_of(chain.currency) or (chain.currency, 0)
    ratio = chain.objective.benefit(risk_removed) / cost
    in_cents = 0.1 <= ratio < 10 and round(ratio, 2) != 1
    saved = money(ratio, unit, decimals=2) if in_cents else money(float(significant(ratio, 3)), unit)
    span = f" {chain.objective.horizon}" if (chain.years or 1) > 1 else ""
    return f"{saved} saved{span} for each {money(1, unit)} spent"


def net_benefit(answer: Answer) -> Change | None:
    if (net := answer.net_benefit) is None:
        return None
    unit = answer.chain.objective.unit
    return Change(net / unit.scale, answer.solution.exact and answer.baseline.outcome.exact, unit)


def net_benefit_text(answer: Answer) -> str:
    if (net := net_benefit(answer)) is None:
        return ""
    benefit = answer.chain.objective.benefit(answer.risk_removed)
    text = str(
        benefit_and_net(answer.chain, benefit, answer.solution.cost)[1] if net.sign else Money(0, answer.chain.money)
    )
    return ("+" if net.sign == "+" else "") + text + (" (estimated)" if not net.exact else "")


def best_value_text(chain: SupplyChain, frontier: Frontier) -> str:
    if frontier.best_value is None or not any(map(chain.for_sale, chain.names)):
        return ""
    best = paying(chain, frontier)
    if best is None:
        if not frontier.optimal:
            return "No spending was found that pays: each plan found costs at least as much as it saves."
        return "No spending pays: whatever can be funded costs at least as much as it saves."
    saved, net = benefit_and_net(chain, best.net_benefit + best.cost, best.cost)
    avoided = f"{'' if frontier.exact else 'an estimated '}{saved} {chain.objective.horizon}".strip()
    return (
        f"The greatest net benefit {'' if frontier.optimal else 'found '}is at a budget of "
        f"{budget_text(chain, frontier, best.cost)}: it saves {avoided}, "
        f"which is {net} more than it costs."
    )


def cash_text(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    """Nothing, unless the plan has running costs."""
    cash = cash_of(chain, plan)
    up_front, yearly = (money(amount, chain.money) for amount in cash)
    return f"{up_front} up front, and {yearly} a year" if cash.yearly else ""


def cash_caveat(answer: Answer) -> str:
    """Discounting lets a plan fit a budget that its payments, added up, exceed."""
    chain, cash = answer.chain, cash_of(answer.chain, answer.solution.plan)
    paid = total(cash.up_front, cash.yearly * (chain.years or 1))
    budget = max(spendable(answer.budget), printed_budget(chain, answer.frontier, answer.budget))
    if not (cash.yearly and chain.discount) or min(paid, chain.money.shown(paid)) <= budget:
        return ""
    return (
        f"The plan fits the budget only with discounting: its payments add up to {money(paid, chain.money)} "
        f"over {counted(chain.years or 1, 'year')}."
    )


def period_text(chain: SupplyChain) -> str:
    """How costs and losses are made comparable. Nothing, if there is no question of that."""
    if chain.years and (chain.has_yearly_costs or chain.objective.has_net_benefit):
        return (
            "The budget is the whole-life cost in today's money. Yearly amounts count for "
            f"{counted(chain.years, 'year')}, at a discount rate of {percent(chain.discount or 0)}."
        )
    if not chain.objective.has_net_benefit:
        return ""
    period = per(chain.objective.unit.period.removeprefix("a "), "per")
    losses = f": losses here are {period}" if period else ""
    return f"Costs and losses must cover the same period{losses}. Spread a one-off cost over the time that it serves."
