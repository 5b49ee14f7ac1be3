"""Outcomes and their bounds as parts of a sentence."""

from decimal import ROUND_FLOOR, Context, Decimal

from scm.model import SupplyChain
from scm.narrative.quantities import Risk
from scm.text import plain_number
from scm.tolerances import SAME_RISK


def reaching(chain: SupplyChain, risk: Risk) -> str:
    """As in "a risk of 6%", or "an expected loss of 23 M€ a year"."""
    return f"{chain.objective.article} {chain.objective.name} of {risk.in_full}"


def movement(before: Risk, after: Risk, start_known: bool = False, ending: str = "s") -> str:
    if abs(after.value - before.value) <= SAME_RISK:
        return f"stay{ending} at {before.in_full}"
    start = str(before) if before.interval else before.unit.start_text(before.value, before.digits)
    verb = "fall" if after.value < before.value else "rise"
    return f"{verb}{ending}{'' if start_known else f' from {start}'} to {after.in_full}"


def floor_text(chain: SupplyChain, bound: float, below: float | None = None) -> str:
    """A lower bound on the outcome, rounded down so that it stays one. It prints unlike the risk that it is `below`."""
    unit = chain.objective.unit
    floor = Context(3, ROUND_FLOOR).plus(Decimal(plain_number(bound * unit.scale)))
    if below is not None and below - bound > SAME_RISK and unit.amount_text(float(floor)) == unit.text(below):
        # Both round to one number, so a step lower is the shortest that is true and looks it.
        floor = Context(3).next_minus(floor)
    return unit.amount_text(float(floor))
