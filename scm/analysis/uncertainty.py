"""Whether a plan would hold if the probabilities are off: the chain is drawn many times, and solved each time."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scm.arrays import Floats
from scm.clock import Clock, checkpoint
from scm.inference import risks
from scm.model import Constraints, Participant, Plan, Rule, SupplyChain
from scm.model.tables import as_table
from scm.solvers import frontier
from scm.text import points
from scm.tolerances import SAME_RISK

# In 9 of 10 draws, the odds of each probability stay within this factor of those given.
FACTORS = {"certain": 1.0, "measured": 1.2, "estimated": 2.0, "guessed": 4.0}
DEFAULT_CONFIDENCE = "estimated"
LABELS = {
    "certain": "Certain: take them as given",
    "measured": "Measured: right to within about 20%",
    "estimated": "Estimated: could be half, or double",
    "guessed": "Guessed: could be a quarter, or four times",
}
NINE_IN_TEN = 1.645
DRAWS = 200
SECONDS_A_DRAW, SECONDS_A_PARTICIPANT = 2.0, 0.001


@dataclass(frozen=True)
class Robustness:
    """`low` and `high` hold the least risk at each of `budgets` in 9 of 10 draws. Regrets are in rising order."""

    budgets: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    shares: dict[str, float]
    regrets: tuple[float, ...]
    proven: bool

    @property
    def usual_regret(self) -> float:
        """The regret that 9 of 10 draws stay within."""
        return self.regrets[math.ceil(0.9 * len(self.regrets)) - 1]

    @property
    def share_best(self) -> float:
        return sum(regret <= SAME_RISK for regret in self.regrets) / len(self.regrets)

    @property
    def sentence(self) -> str:
        best = "the best" if self.proven else "the best found"
        if self.usual_regret <= SAME_RISK:
            return f"This plan stays {best} in at least 9 of 10 draws."
        # Rounded up, so that the sentence stays true.
        unit = 10.0 ** (math.floor(math.log10(self.usual_regret)) - 1)
        return (
            f"This plan stays within {points(math.ceil(self.usual_regret / unit) * unit)} of {best} in 9 of 10 draws."
        )


def drawn_chain(chain: SupplyChain, rng: np.random.Generator) -> SupplyChain:
    """The chain with its odds multiplied by log-normal factors. What is impossible or certain stays so.

    All rows of a table share their factors, as an analyst who overrates a firm does so in every case.
    """

    def drawn(participant: Participant) -> Participant:
        checkpoint()
        spread = math.log(FACTORS[participant.confidence or chain.confidence or DEFAULT_CONFIDENCE]) / NINE_IN_TEN
        if not spread:
            return participant
        behaviour, factors = participant.behaviour, np.append(1, rng.lognormal(0, spread, len(participant.states) - 1))
        if not isinstance(behaviour, Rule):
            return replace(participant, behaviour=as_table(behaviour.suppliers, _tilted(behaviour.rows, factors)))
        odds = [needed.impact * rng.lognormal(0, spread) for needed in behaviour.inputs]
        inputs = (
            replace(i, impact=more / (more + (1 - i.impact))) for i, more in zip(behaviour.inputs, odds, strict=True)
        )
        return replace(participant, behaviour=Rule(tuple(_tilted([behaviour.own], factors)[0].tolist()), tuple(inputs)))

    return replace(chain, participants=tuple(map(drawn, chain.participants)))


def _tilted(rows: Sequence[Sequence[float]], factors: Floats) -> Floats:
    weights = np.array(rows) * factors
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def robustness(
    chain: SupplyChain,
    budget: float,
    plan: Plan,
    constraints: Constraints,
    budgets: Sequence[float],
    draws: int = DRAWS,
    seed: int = 0,
    seconds: float = math.inf,
    progress: Callable[[float], None] | None = None,
) -> Robustness:
    """How `plan` fares at `budget`, and the band of the frontier at `budgets`. Out of time, it makes fewer draws."""
    rng, clock = np.random.default_rng(seed), Clock(seconds)
    seconds_a_draw = SECONDS_A_DRAW + SECONDS_A_PARTICIPANT * len(chain.participants)
    curves, regrets, funded, proven = [], list[float](), Counter[str](), True
    while not regrets or (len(regrets) < draws and clock.left > clock.elapsed / len(regrets)):
        world = drawn_chain(chain, rng)
        found = frontier(world, min(seconds_a_draw, max(seconds / 12, 0.1)), constraints)
        best, (kept,) = found.at(budget), risks(world, [plan | constraints.shocks])
        curves.append([found.points.risks[found.index_at(amount)] for amount in budgets])
        regrets.append(max(0.0, kept - best.risk))
        funded.update(list(best.plan))
        proven &= found.optimal
        if progress:
            progress(len(regrets) / draws)
    low, high = np.quantile(curves, [0.05, 0.95], axis=0).tolist()
    shares = {name: count / len(regrets) for name, count in funded.most_common()}
    shares |= {name: 0.0 for name in plan if name not in shares}
    return Robustness(tuple(budgets), tuple(low), tuple(high), shares, tuple(sorted(regrets)), proven)


def band_budgets(costs: Sequence[float], top: float) -> tuple[float, ...]:
    """Where the band is measured: at the frontier's own steps if they are few, and at even distances."""
    even = np.linspace(costs[0], max(top, costs[-1]), 150).tolist()
    return tuple(sorted({*even, *(costs if len(costs) <= 300 else ())}))
