"""Random chains, for experiments and benchmarks. Their figures are illustrative."""

import itertools
import math
import random
from collections.abc import Sequence

from scm import limits
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import TWO_STATES, Input, Participant, Rule, Table
from scm.model.plan import FrozenMap
from scm.model.random_policy import with_random_policy
from scm.model.random_time import with_random_time


def generate(
    echelons: Sequence[int],
    states: int = 2,
    seed: int = 0,
    rules: bool = False,
    sharing: float = 0.5,
    measures: int = 0,
    hazards: int = 0,
    timed: bool = False,
) -> SupplyChain:
    """A chain with the given number of participants in each echelon.

    By default it follows section 6.2 of Liu et al. (2022): each participant supplies one or two in the next echelon,
    costs lie from 50 to 75 with the operational state dearest, tables are random, and the target is safest when all
    is operational. With `rules`, risks are small and participants follow rules, as in real chains. `sharing` is the
    chance that a participant has a second customer. The last echelon holds the targets; several get losses.
    """
    _check(echelons, states, sharing)
    rng = random.Random(seed)
    numbers = iter(range(1, sum(echelons) + 1))
    layers = [[f"P{next(numbers)}" for _ in range(size)] for size in echelons]
    suppliers = _links(layers, sharing, rng)
    names = state_names(states)
    targets = dict.fromkeys(layers[-1])
    participants = []
    for echelon, layer in enumerate(layers, 1):
        for name in layer:
            behaviour: Rule | Table
            if rules:
                behaviour = _rule(suppliers[name], states, rng)
                top = rng.randint(20, 60) * echelon
                prices = [float(top * (states - 1 - state) // (states - 1)) for state in range(states - 1)]
            else:
                behaviour = _table(name, suppliers[name], states, rng, safest_first=name in targets)
                prices = sorted((float(rng.randint(50, 75)) for _ in names), reverse=True)
            costs = FrozenMap(() if name in targets else zip(names, prices, strict=False))
            loss = FrozenMap({names[-1]: 100.0 * rng.randint(5, 60)} if name in targets and len(targets) > 1 else {})
            participants.append(Participant(name, echelon, names, behaviour, costs, loss=loss))
    chain = SupplyChain(
        name=f"Random chain {'-'.join(map(str, echelons))}, seed {seed}",
        description="A generated chain. Its links, probabilities and costs are illustrative.",
        target=layers[-1][0],
        participants=tuple(participants),
        further_targets=tuple(layers[-1][1:]),
    )
    chain = with_random_policy(chain, measures, hazards, rng) if measures or hazards else chain
    return with_random_time(chain, rng) if timed else chain


def state_names(count: int) -> tuple[str, ...]:
    between = ["degraded"] if count == 3 else [f"degraded {level}" for level in range(1, count - 1)]
    return (TWO_STATES[0], *between, TWO_STATES[1])


def parse_echelons(text: str) -> list[int]:
    try:
        return [int(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f'The echelons are "{text}", not whole numbers with commas, such as 8,8,1.') from None


def _check(echelons: Sequence[int], states: int, sharing: float) -> None:
    if len(echelons) < 2 or min(echelons) < 1:
        sizes = ",".join(map(str, echelons))
        raise InputError(
            f"The echelons are {sizes}. Give two or more sizes from 1 up; the last is that of the targets."
        )
    if sum(echelons) > limits.PARTICIPANTS:
        raise InputError(f"That makes {sum(echelons):,} participants; the limit is {limits.PARTICIPANTS:,}.")
    if not 2 <= states <= limits.STATES:
        raise InputError(f"The number of states is {states}, not from 2 to {limits.STATES}.")
    if not 0 <= sharing <= 1:
        raise InputError(f"The share with a second customer is {sharing}, not from 0 to 1.")


def _links(layers: list[list[str]], sharing: float, rng: random.Random) -> dict[str, list[str]]:
    suppliers: dict[str, list[str]] = {name: [] for layer in layers for name in layer}
    for layer, following in itertools.pairwise(layers):
        unserved = rng.sample(following, len(following))
        for name in layer:
            first = unserved.pop() if unserved else rng.choice(following)
            suppliers[first].append(name)
            if len(following) > 1 and rng.random() < sharing:
                suppliers[next(other for other in rng.sample(following, 2) if other != first)].append(name)
    return suppliers


def _distribution(weights: Sequence[float]) -> tuple[float, ...]:
    """Weights scaled to 1 in four decimals, with the rounding left on the first."""
    rest = [math.floor(weight / sum(weights) * 1e4) / 1e4 for weight in weights[1:]]
    return (round(1 - sum(rest), 4), *rest)


def _table(name: str, suppliers: list[str], states: int, rng: random.Random, safest_first: bool) -> Table:
    if states ** (len(suppliers) + 1) > limits.TABLE_CELLS:
        raise InputError(f"{name} would have {len(suppliers)} suppliers, too many for a table. Generate rules instead.")
    rows = [_distribution([rng.random() + 1e-9 for _ in range(states)]) for _ in range(states ** len(suppliers))]
    if safest_first:
        safest = min(range(len(rows)), key=lambda row: rows[row][-1])
        rows[0], rows[safest] = rows[safest], rows[0]
    return Table(tuple(suppliers), tuple(rows))


def _rule(suppliers: list[str], states: int, rng: random.Random) -> Rule:
    waiting = rng.sample(suppliers, len(suppliers))
    inputs = []
    while waiting:
        size = 2 if len(waiting) > 1 and rng.random() < 0.25 else 1
        inputs.append(Input(tuple(waiting.pop() for _ in range(size)), round(rng.uniform(0.2, 0.9), 2)))
    return Rule(
        _distribution([1, *(rng.uniform(0.002, 0.04) / (states - 1) for _ in range(states - 1))]), tuple(inputs)
    )
