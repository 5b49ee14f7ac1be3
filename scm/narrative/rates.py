"""How much a purchase removes for each unit of its cost."""

from scm.model import SupplyChain
from scm.text import significant


def rate(chain: SupplyChain, removed_per_cost: float) -> float:
    """In the unit of `rate_unit`. A loss counts over the whole appraisal, as the cost does."""
    return float(significant(removed_per_cost * chain.objective.unit.scale * chain.objective.annuity, 6))


def rate_unit(chain: SupplyChain, verb: str = "") -> str:
    """As in "points removed per k€", or "k€ saved per k€"."""
    objective = chain.objective
    what, verb = objective.unit.difference_symbol or objective.noun, "saved" if objective.in_money else verb
    return " ".join(filter(None, [what, verb, "per", chain.currency or "unit of cost"]))


def rate_heading(chain: SupplyChain) -> str:
    unit = rate_unit(chain, "removed")
    # A capital would turn m€ into M€.
    return unit if chain.objective.in_money and chain.currency else unit[0].upper() + unit[1:]
