"""Outcomes and their bounds as parts of a sentence."""

from decimal import ROUND_FLOOR, Context, Decimal

from scm.analysis.figures import (
    Risk,
    outcome_name,
    stake_of,
)
from scm.model import SupplyChain
from scm.solvers import Point
from scm.text import around_amount, money, percent, plain_number, significant
from scm.tolerances import SAME_RISK


def risk_at(chain: SupplyChain, point: Point) -> Risk:
    return Risk(point.risk, point.interval, stake=stake_of(chain))


def reaching(chain: SupplyChain, risk: Risk) -> str:
    """As in "a risk of 6%", or "an expected loss of 23 M€ a year"."""
    name = outcome_name(chain)
    return f"{'a' if name == 'risk' else 'an'} {name} of {risk.in_full}"


def movement(before: Risk, after: Risk, start_known: bool = False, ending: str = "s") -> str:
    if abs(after.value - before.value) <= SAME_RISK:
        return f"stay{ending} at {before.in_full}"
    start = str(before)
    if before.stake and not before.interval and not (around := around_amount(before.stake.currency))[0]:
        start = start.removesuffix(around[1])  # "from 61 to 23 M€"
    verb = "fall" if after.value < before.value else "rise"
    return f"{verb}{ending}{'' if start_known else f' from {start}'} to {after.in_full}"


def floor_text(chain: SupplyChain, bound: float, below: float | None = None) -> str:
    """A lower bound on the chain's outcome, rounded down so that it stays one."""
    if not (stake := stake_of(chain)):
        return percent_floor(bound, below)
    floor = Context(3, ROUND_FLOOR).plus(Decimal(plain_number(bound * stake.greatest)))
    if below is not None and below - bound > SAME_RISK and money(float(floor), stake.currency) == stake.text(below):
        floor = Context(3).next_minus(floor)
    return money(float(floor), stake.currency)


def percent_floor(bound: float, below: float | None = None) -> str:
    """A lower bound in percent, rounded down so that it stays one, and unlike the risk that it lies `below`."""
    figure = Decimal(plain_number(bound))
    floor = Context(3, ROUND_FLOOR).plus(figure)
    if below is not None and below - bound > SAME_RISK and percent(float(floor)) == percent(below):
        # Both round down to one figure, so a step lower is the shortest that is true and looks it.
        floor = Context(3).next_minus(floor)
    return significant(float(floor) * 100) + "%"
