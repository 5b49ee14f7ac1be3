"""The model's figures in words, and a table of how they move the outcome."""

import math

from scm.currency import money
from scm.inference import Swing, Varied
from scm.model import Rule, SupplyChain
from scm.narrative.actions import named
from scm.narrative.quantities import Money, Risk, risk_of
from scm.narrative.tables import Entry, ResultTable
from scm.text import about_rate, days_text, listing, percent, rate_text, rounded_toward, significant

# From this factor on, a rise in all costs reads better as a multiple than as a percentage.
AS_A_MULTIPLE = 3
# A rate below this reads as once in so many years.
RARE = 0.7


def figure_label(chain: SupplyChain, figure: Varied) -> str:
    """A chance is named by its event: "Mill is disrupted on its own"."""
    owner, which = figure.owner, figure.which
    if figure.kind == "impact":
        rule = chain[owner].behaviour
        assert isinstance(rule, Rule)
        needed = rule.inputs[int(which)]
        return f"A lack of {needed.name or listing(needed.sources)} carries over to {owner}"
    if owner in chain.measure_by_name:
        option = named(chain, owner, str(which))
        return f"{option} works when it is needed" if figure.kind == "cuts" else f"How much {option} shortens outages"
    often, long = ("strikes", "lasts") if owner in chain.hazard_by_name else ("stops", "stops for")
    given = listing([f"{name} is {state}" for name, state in figure.given], 20)
    labels = {
        "strike": f"{owner} strikes",
        "hit": f"{owner}, if it strikes, disrupts {which}",
        "rate": f"How often {owner} {often}",
        "length": f"How long {owner} {long}",
        "depth": f"The share of output that {owner} {'takes away' if owner in chain.hazard_by_name else 'loses'}",
        "spare": f"The share of the need that {owner} can cover",
        "delays": f"How long {owner} takes to start",
        "daily_loss": f"The loss a day of {owner}",
        "loss": f"The loss if {owner} is disrupted",
        "costs": "All costs, against those given",
        "state": f"{owner} is {which} {f'when {given}' if given else 'on its own'}",
    }
    return labels[figure.kind]


def figure_value(chain: SupplyChain, figure: Varied, value: float) -> Risk | Money | str:
    if figure.kind == "costs" and value >= AS_A_MULTIPLE:
        return f"{significant(value, 2)} times"
    if figure.kind == "costs":
        return f"{'+' if value >= 1 else '−'}{significant(abs(value - 1) * 100)}%"
    if figure.kind in ("daily_loss", "loss"):
        return Money(float(significant(value)), chain.money)
    if figure.kind in ("length", "delays"):
        return days_text(value, 3)
    return about_rate(value) if figure.kind == "rate" else Risk(value)


def threshold(figure: Varied, value: float, side: float) -> float:
    """The nearest value toward `side` that is short in the form in which it is printed."""
    if figure.kind == "rate" and value < RARE:
        return 1 / rounded_toward(1 / value, 1 / side if side else math.inf, 2)
    if figure.kind == "costs" and value < AS_A_MULTIPLE:
        return 1 + rounded_toward(value - 1, side - 1)
    return rounded_toward(value, side, 2 if figure.kind in ("rate", "costs") else 3)


def threshold_text(chain: SupplyChain, figure: Varied, value: float) -> str:
    """With all the digits that `threshold` has left it."""
    if figure.kind == "rate":
        return f"once in {significant(1 / value, 9)} years" if 0 < value < RARE else rate_text(value)
    if figure.kind == "costs":
        return f"{'+' if value >= 1 else '−'}{significant(abs(value - 1) * 100, 9)}%"
    if figure.kind in ("daily_loss", "loss"):
        return money(value, chain.money.exactly)
    return days_text(value) if figure.kind in ("length", "delays") else percent(value, 9)


def swing_table(chain: SupplyChain, swings: list[Swing]) -> ResultTable:
    outcome = chain.objective.heading
    header = ["Figure", "As given", "Lowered", f"{outcome} when lowered", "Raised", f"{outcome} when raised"]
    rows: list[list[Entry]] = []
    for swing in swings:
        given, low, high = (figure_value(chain, swing.of, value) for value in (swing.value, swing.low, swing.high))
        at_low, at_high = (risk_of(chain, risk) for risk in (swing.risk_at_low, swing.risk_at_high))
        rows.append([figure_label(chain, swing.of), given, low, at_low, high, at_high])
    return ResultTable(header, rows)
