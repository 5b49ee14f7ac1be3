"""Which probabilities move the risk most. Risk is linear in any one of them, so a slope tells it exactly."""

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from scm.arrays import Floats
from scm.errors import SolverError
from scm.inference import evaluator_for
from scm.inference.exact import ExactEvaluator
from scm.model import Participant, Rule, SupplyChain
from scm.text import listing
from scm.tolerances import SAME_RISK

SWING = 0.5


@dataclass(frozen=True)
class Swing:
    """A probability, the same lowered and raised by half, and the risk in each case."""

    participant: str
    label: str
    value: float
    low: float
    high: float
    risk_at_low: float
    risk_at_high: float

    @property
    def width(self) -> float:
        return abs(self.risk_at_high - self.risk_at_low)


def tornado(chain: SupplyChain, plan: Mapping[str, str], most: int = 12) -> list[Swing]:
    """When one state's probability moves, the others in its row give way in proportion."""
    evaluator = evaluator_for(chain)
    if not isinstance(evaluator, ExactEvaluator):
        raise SolverError(
            "This model is too tangled for exact inference, which the effect of single probabilities needs."
        )
    row = evaluator.network.encode([plan])
    risk, swings = float(evaluator.risks(row)[0]), []
    for node, (by_value, by_impact) in zip(evaluator.network.nodes, evaluator.slopes(row[0]), strict=True):
        participant = chain[node.name]
        for label, value, slope in (
            *_states(chain, participant, node.values, by_value, most),
            *_impacts(participant, by_impact),
        ):
            low, high = value * (1 - SWING), min(1.0, value * (1 + SWING))
            swings.append(
                Swing(node.name, label, value, low, high, risk + slope * (low - value), risk + slope * (high - value))
            )
    return heapq.nlargest(most, (swing for swing in swings if swing.width > SAME_RISK), key=lambda swing: swing.width)


def _states(
    chain: SupplyChain, participant: Participant, values: Floats, slopes: Floats, most: int
) -> Iterator[tuple[str, float, float]]:
    for state in range(1, len(participant.states)):
        others, own = np.delete(values, state, axis=-1), values[..., state]
        others[..., 0] += (
            others.sum(axis=-1) == 0
        )  # Where nothing else is possible, the first state takes up the slack.
        slope = slopes[..., state] - (others * np.delete(slopes, state, axis=-1)).sum(axis=-1) / others.sum(axis=-1)
        width = abs(slope) * (np.minimum(1, own * (1 + SWING)) - own * (1 - SWING))
        for flat in np.argsort(-width, axis=None)[:most]:
            row = np.unravel_index(flat, width.shape)
            given = [f"{name} is {chain[name].states[s]}" for name, s in zip(participant.suppliers, row, strict=False)]
            when = f"when {listing(given, 20)}" if given else "on its own"
            yield f"{participant.name} is {participant.states[state]} {when}", float(own[row]), float(slope[row])


def _impacts(participant: Participant, slopes: list[float]) -> Iterator[tuple[str, float, float]]:
    if isinstance(participant.behaviour, Rule):
        for needed, slope in zip(participant.behaviour.inputs, slopes, strict=True):
            yield (
                f"A lack of {needed.name or listing(needed.sources)} carries over to {participant.name}",
                needed.impact,
                slope,
            )
