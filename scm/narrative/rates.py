"""How much a purchase removes for each unit of its cost."""

from scm.model import SupplyChain
from scm.text import significant


def rate(chain: SupplyChain, removed_per_cost: float) -> float:
    """In the unit of `rate_unit`. A loss counts over the whole appraisal, as the cost does."""
    spent = 1 if chain.objective.in_money else 10**chain.money.shift
    return float(significant(removed_per_cost * spent * chain.objective.unit.scale * chain.objective.annuity, 6))


def rate_unit(chain: SupplyChain, verb: str = "") -> str:
    """As in "points removed per k€", or "loss avoided for each 1 spent"."""
    objective = chain.objective
    if objective.in_money:
        return "loss avoided for each 1 spent"
    return " ".join(filter(None, [objective.unit.difference_symbol, verb, "per", chain.money.unit or "unit of cost"]))


def rate_suffix(chain: SupplyChain) -> str:
    """To follow a rate on a chart."""
    return "×" if chain.objective.in_money else f" per {chain.money.unit or 'unit'}"


def rate_heading(chain: SupplyChain) -> str:
    unit = rate_unit(chain, "removed")
    return unit[0].upper() + unit[1:]
