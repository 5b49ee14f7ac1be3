"""Whether a plan stays good if the figures are off. Each trial draws all figures afresh, and solves the chain again."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from scm.arrays import Floats
from scm.clock import Clock, checkpoint
from scm.inference import risks
from scm.model import Constraints, FrozenMap, Hazard, Input, Level, Measure, Participant, Plan, Rule, SupplyChain
from scm.model.fields import BY_NAME, fields_of
from scm.model.kinds import CHANCE
from scm.model.outages import DAYS_A_YEAR
from scm.model.tables import as_table
from scm.solvers import frontier
from scm.solvers.dispatch import read_off
from scm.tolerances import SAME_RISK

# In 9 of 10 trials, the odds of each probability stay within this factor of those given.
FACTORS = {"certain": 1.0, "measured": 1.2, "estimated": 2.0, "guessed": 4.0}
DEFAULT_CONFIDENCE = "estimated"
NINE_IN_TEN = 1.645
DRAWS = 200
# On a large chain, the page cuts each search short so that about this many trials fit.
LEAST_PAGE_DRAWS = 30
SECONDS_A_DRAW, SECONDS_A_PARTICIPANT = 2.0, 0.001
Part = TypeVar("Part", Participant, Input, Hazard, Level)


@dataclass(frozen=True)
class Robustness:
    """`low` and `high` enclose the least risk at each of `budgets` in 9 of 10 trials. Regrets are in rising order.

    It is cached under the chain's fingerprint, which leaves out the currency and the period, so it has no units.
    """

    budgets: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    shares: dict[str, float]
    regrets: tuple[float, ...]
    proven: bool

    @property
    def usual_regret(self) -> float:
        """The regret that 9 of 10 trials stay within."""
        return self.regrets[math.ceil(0.9 * len(self.regrets)) - 1]

    @property
    def share_best(self) -> float:
        return sum(regret <= SAME_RISK for regret in self.regrets) / len(self.regrets)


def drawn_chain(chain: SupplyChain, rng: np.random.Generator) -> SupplyChain:
    """The chain with its odds multiplied by log-normal factors. What is impossible or certain stays so.

    All rows of a table share their factors, as an analyst who overrates a firm does so in every case. So do the
    levels of a measure. Hazards and measures are as sure as the model is. A figure that rests on n recorded outages
    is off by about 1 / √n.
    """
    counts = {(origin.owner, origin.key): origin.count for origin in chain.origins if origin.count and origin.count > 0}

    def spread_of(confidence: str = "") -> float:
        checkpoint()
        return math.log(FACTORS[confidence or chain.confidence or DEFAULT_CONFIDENCE]) / NINE_IN_TEN

    def varied(part: Part, spread: float, factors: dict[str, float] | None = None) -> Part:
        """Each declared figure gets a factor of its own, unless `factors` has one for its field already."""
        factors, values = {} if factors is None else factors, dict[str, Any]()
        for field in fields_of(type(part)):
            if (vary := field.kind.vary) and (value := getattr(part, field.name)) is not None:
                if field.per == BY_NAME:
                    values[field.name] = FrozenMap(
                        (key, vary(one, rng.lognormal(0, spread))) for key, one in value.items()
                    )
                elif field.is_plain:
                    count = counts.get((getattr(part, "name", ""), field.key))
                    sigma = count**-0.5 if count else spread
                    # A rate, a length or a loss is given as a mean, so its trials must have that mean too.
                    factor = rng.lognormal(0 if field.kind is CHANCE else -(sigma**2) / 2, sigma)
                    values[field.name] = vary(value, factors.setdefault(field.name, factor))
        if values.get("rate", 0) * values.get("length", 0) > DAYS_A_YEAR:
            values["length"] = DAYS_A_YEAR / values["rate"]
        return replace(part, **values)

    def drawn(participant: Participant) -> Participant:
        if not (spread := spread_of(participant.confidence)):
            return participant
        behaviour, factors = participant.behaviour, np.append(1, rng.lognormal(0, spread, len(participant.states) - 1))
        if isinstance(behaviour, Rule):
            inputs = tuple(varied(needed, spread) for needed in behaviour.inputs)
            behaviour = Rule(tuple(_tilted([behaviour.own], factors)[0].tolist()), inputs)
        else:
            behaviour = as_table(behaviour.suppliers, _tilted(behaviour.rows, factors))
        return replace(varied(participant, spread), behaviour=behaviour)

    def drawn_measure(measure: Measure) -> Measure:
        shared: dict[str, float] = {}
        return replace(measure, levels=tuple(varied(level, spread_of(), shared) for level in measure.levels))

    return replace(
        chain,
        participants=tuple(map(drawn, chain.participants)),
        hazards=tuple(varied(hazard, spread_of()) for hazard in chain.hazards),
        measures=tuple(map(drawn_measure, chain.measures)),
        origins=(),
    )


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
    least_draws: int = 12,
    progress: Callable[[float], None] | None = None,
    required: int = 1,
) -> Robustness:
    """How `plan` fares at `budget`, and the band of the frontier at `budgets`. Out of time, it makes fewer trials.

    Each search is cut short so that about `least_draws` fit. The `required` ones are made however long they take.
    """
    rng, clock = np.random.default_rng(seed), Clock(seconds)
    each = min(SECONDS_A_DRAW + SECONDS_A_PARTICIPANT * len(chain.participants), max(seconds / least_draws, 0.1))
    curves, regrets, funded, proven = [], list[float](), Counter[str](), True
    while len(regrets) < required or (len(regrets) < draws and clock.left > clock.elapsed / len(regrets)):
        world = drawn_chain(chain, rng)
        found = frontier(world, each, constraints)
        best = read_off(world, found, budget, constraints, each / 4)
        (kept,) = risks(world, [plan | constraints.shocks])
        # With other losses, a risk stands for another amount of money.
        scale = (world.greatest_loss or 1) / (chain.greatest_loss or 1)
        curves.append([scale * found.points.risks[found.index_at(amount)] for amount in budgets])
        regrets.append(scale * max(0.0, kept - best.risk))
        funded.update(list(plan if kept < best.risk - SAME_RISK else best.plan))
        proven &= found.optimal
        if progress:
            progress(min(1.0, len(regrets) / required, max(len(regrets) / draws, clock.elapsed / seconds)))
    low, high = np.quantile(curves, [0.05, 0.95], axis=0).tolist()
    shares = {name: count / len(regrets) for name, count in funded.most_common()}
    shares |= {name: 0.0 for name in plan if name not in shares}
    return Robustness(tuple(budgets), tuple(low), tuple(high), shares, tuple(sorted(regrets)), proven)


def patience(chain: SupplyChain, draws: int) -> float:
    """How many seconds the page gives to its trials."""
    return (60 + len(chain.participants) / 100) * max(1, draws / DRAWS)


def band_budgets(costs: Sequence[float], top: float) -> tuple[float, ...]:
    """Where the band is measured: at the frontier's own steps if they are few, and at even distances."""
    even = np.linspace(costs[0], max(top, costs[-1]), 150).tolist()
    return tuple(sorted({*even, *(costs if len(costs) <= 300 else ())}))
