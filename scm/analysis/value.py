"""Whether spending pays. All of it needs a model with losses."""

import re

from scm.analysis.figures import Change, Stake, stake_of
from scm.model import SupplyChain
from scm.solvers import Frontier
from scm.solvers.results import BestValue
from scm.text import money, per, significant
from scm.tolerances import SAME_RISK

BASE_UNIT = re.compile(r"(?:[kKmM]|thousand |million )?([€$£¥₹₩₽₺]|[A-Z]{3})(?:[kKmM]|bn| thousand| million)?")


def return_text(chain: SupplyChain, avoided: float, cost: float, name_cost: bool = False) -> str:
    """A ratio holds in any unit, so M€ can be read as €."""
    unit = found[1] if (found := BASE_UNIT.fullmatch(chain.currency)) else chain.currency
    ratio = float(significant(avoided / cost, 3 if 0.95 < avoided / cost < 1.05 else 2))
    among = f" of the {money(cost, chain.currency)}" if name_cost else ""
    return f"{money(ratio, unit)} saved for each {money(1, unit)}{among} spent"


def net_benefit(chain: SupplyChain, risk_removed: float, cost: float, exact: bool) -> Change | None:
    stake = stake_of(chain)
    if stake is None:
        return None
    net = risk_removed - cost / stake.greatest
    return Change(net if abs(net) > SAME_RISK else 0.0, exact, stake)


def paying(chain: SupplyChain, frontier: Frontier) -> BestValue | None:
    """The point with the greatest net benefit, if any spending pays."""
    best = frontier.best_value
    return best if best and best.cost and best.net_benefit > SAME_RISK * (chain.greatest_loss or 0) else None


def best_value_text(chain: SupplyChain, frontier: Frontier) -> str:
    if frontier.best_value is None:
        return ""
    best = paying(chain, frontier)
    if best is None:
        if not frontier.optimal:
            return "No spending was found that pays: each plan found costs at least as much as it saves."
        return "No spending pays: whatever can be bought costs at least as much as it saves."
    stake = Stake(best.net_benefit + best.cost, chain.currency)
    avoided = f"{'' if frontier.exact else 'an estimated '}{stake.text(1)} {per(chain.period)}".strip()
    return (
        f"The greatest net benefit {'' if frontier.optimal else 'found '}is at a budget of "
        f"{money(best.cost, chain.currency)}: it saves {avoided}, "
        f"which is {stake.text(best.net_benefit / stake.greatest)} more than it costs."
    )


def period_text(chain: SupplyChain) -> str:
    if not chain.greatest_loss:
        return ""
    losses = f": losses here are {re.sub('^a ', 'per ', per(chain.period))}" if chain.period else ""
    return f"Costs and losses must cover the same period{losses}. Spread a one-off cost over the time that it serves."
