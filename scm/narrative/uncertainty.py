"""How sure the figures are, and whether a plan stays good if they are off, in words."""

import math

from scm.analysis.uncertainty import Robustness
from scm.model import SupplyChain
from scm.narrative.quantities import Risk, told_apart
from scm.tolerances import SAME_RISK

CONFIDENCE_MEANINGS = {
    "certain": "take them as given",
    "measured": "right to within about 20%",
    "estimated": "could be half, or double",
    "guessed": "could be a quarter, or four times",
}
CONFIDENCE_LABELS = {level: f"{level.capitalize()}: {meaning}" for level, meaning in CONFIDENCE_MEANINGS.items()}


def regret_text(chain: SupplyChain, spread: Robustness) -> str:
    best, count = "the best" if spread.proven else "the best found", len(spread.regrets)
    few = f"in {'the only trial' if count == 1 else f'all {count} trials'}" if count < 10 else ""
    if spread.usual_regret <= SAME_RISK:
        return f"This plan stays {best} {few or 'in at least 9 of 10 trials'}."
    # Rounded up to two digits, so that the sentence stays true.
    unit = chain.objective.unit
    regret = spread.usual_regret * unit.scale
    step = 10.0 ** (math.floor(math.log10(regret)) - 1)
    most = unit.difference_text(math.ceil(regret / step) * step / unit.scale)
    least = f"the least {chain.objective.name}{' found' * (not spread.proven)}"
    return f"This plan stays within {most} of {least} {few or 'in 9 of 10 trials'}."


def worst_case_text(chain: SupplyChain, spread: Robustness) -> str:
    lost, best = chain.objective.unit.difference_text(spread.regrets[-1]), "plan" if spread.proven else "plan found"
    return f"At worst, keeping it loses {lost} against the best {best} for that trial."


def range_text(chain: SupplyChain, spread: Robustness, budget: float) -> str:
    """Where the least risk lies in 9 of 10 trials, at one of the spread's budgets."""
    place = spread.budgets.index(budget)
    low, high = told_apart(*(Risk(ends[place], unit=chain.objective.unit) for ends in (spread.low, spread.high)))
    return high.in_full if low.short == high.short else f"between {low.short} and {high.in_full}"


def shortfall(spread: Robustness, wanted: int) -> str:
    """What to say beside the result if the time did not allow every trial."""
    made = len(spread.regrets)
    return f"There was time for {made:,} of the {wanted:,} trials, so these figures are rough." if made < wanted else ""
