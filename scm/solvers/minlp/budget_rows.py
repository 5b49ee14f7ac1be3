"""The budget constraint, written so that a solver that meets it only roughly still meets it to the last unit."""

import math
from fractions import Fraction
from typing import Any

import pyomo.environ as pyo

from scm.model.budget import spendable
from scm.solvers.minlp.instance import Instance

# One part in this many is ten times what a solver may miss a constraint by (SOLVER_SLACK).
BASE = 10_000


def add_budget(model: Any, name: str, instance: Instance, relaxed: bool) -> None:
    """One row, in shares of the budget. Where a unit of money is too small a share, also the sum in long addition."""
    prices = {(node + 1, state + 1): Fraction(str(price)) for (node, state), price in instance.prices.items() if price}
    denominator = math.lcm(*(price.denominator for price in prices.values()))
    unit = Fraction(math.gcd(*(int(price * denominator) for price in prices.values())) or 1, denominator)
    units = {key: int(price / unit) for key, price in prices.items()}
    everything = sum(units.values())
    most = spendable(instance.budget)
    cap = everything if most >= everything * unit else math.floor(Fraction(most) / unit)
    # The target's own y is always 0. It keeps a sum from being empty.
    nothing = model.y[len(instance.network.nodes), 1]
    spent = sum(amount / max(cap, 1) * model.y[key] for key, amount in units.items())
    model.add_component(name, pyo.Constraint(expr=spent + nothing <= 1))
    if relaxed or not BASE < cap < everything:
        return

    places = next(count for count in range(1, cap.bit_length()) if BASE**count > cap)
    model.carry = pyo.Var(range(places - 1), domain=pyo.NonNegativeIntegers, bounds=(0, len(units)), initialize=0)
    carries, rows = [0, *model.carry.values(), 0], {}
    for place in range(places):
        column = sum(amount // BASE**place % BASE * model.y[key] for key, amount in units.items())
        rows[place] = column + carries[place] <= cap // BASE**place % BASE + BASE * carries[place + 1]
    model.add_component(f"{name}_digits", pyo.Constraint(list(rows), rule=rows))
