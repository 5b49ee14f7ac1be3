"""The years played through with and without a plan, and whether that bears out the exact figure."""

from collections.abc import Callable
from dataclasses import dataclass

from scm.inference import risks
from scm.model import Scenario, SupplyChain
from scm.model.outages import DAYS_A_YEAR
from scm.years.playing import REFILL_DAYS, YEARS, Played, play

# A smaller difference, as a share of the exact figure, is not worth a warning.
NOTABLE = 0.1


@dataclass(frozen=True)
class Case:
    """`exact` is what the inference gives for the days short in the average year."""

    played: Played
    exact: float

    @property
    def differs(self) -> bool:
        mean = self.played.mean
        return not mean.low <= self.exact <= mean.high and abs(mean.days - self.exact) > NOTABLE * self.exact + 1e-6


@dataclass(frozen=True)
class BadYears:
    """With no plan, `planned` is None."""

    no_action: Case
    planned: Case | None
    refill_days: float


def bad_years(
    chain: SupplyChain,
    scenario: Scenario,
    years: int = YEARS,
    refill_days: float = REFILL_DAYS,
    seed: int = 0,
    progress: Callable[[float], None] = lambda done: None,
) -> BadYears:
    plans = [scenario.shocks, scenario.forced][: 1 + bool(scenario.plan)]

    def case(number: int) -> Case:
        played = play(
            chain, plans[number], years, refill_days, seed, lambda done: progress((number + done) / len(plans))
        )
        return Case(played, DAYS_A_YEAR * risks(chain, [plans[number]])[0])

    return BadYears(case(0), case(1) if scenario.plan else None, refill_days)
