"""How far each probability moves the risk. That is linear in a figure that stands in one place, so a slope tells it."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import checkpoint
from scm.inference.exact import ExactEvaluator
from scm.inference.network import Network, Place, Source
from scm.inference.swings import SWING, Swing, Varied
from scm.model import Participant, SupplyChain

# A probability, its value, and the risk's derivative by it.
Slope = tuple[Varied, float, float]


def swings_by_slope(chain: SupplyChain, evaluator: ExactEvaluator, plan: Mapping[str, str], most: int) -> list[Swing]:
    """They include the `most` widest. When one state's probability moves, its row's others give way in proportion."""
    network, row = evaluator.network, evaluator.network.encode([plan])
    risk, slopes = float(evaluator.risks(row)[0]), evaluator.slopes(row[0])
    swings, curved = [], []
    for source, places in network.places.items():
        checkpoint()
        for probability, value, slope in _slopes_of(chain, plan, source, places, network, slopes, most):
            low, high = value * (1 - SWING), min(1.0, value * (1 + SWING))
            ends = (risk + slope * (end - value) for end in (low, high))
            swing = Swing(probability, value, low, high, *ends)
            if len(places) > 1:
                curved.append((swing, places))
            else:
                swings.append(swing)
    # A measure that guards several inputs stands in several places. Its slope only tells whether to look closer.
    for swing, places in heapq.nlargest(2 * most, curved, key=lambda entry: entry[0].width):
        at_low, at_high = (_risk_with_cuts(network, row, places, cuts) for cuts in (swing.low, swing.high))
        swings.append(replace(swing, risk_at_low=at_low, risk_at_high=at_high))
    return swings


def _slopes_of(
    chain: SupplyChain,
    plan: Mapping[str, str],
    source: Source,
    places: Sequence[Place],
    network: Network,
    slopes: Sequence[tuple[Floats, list[float]]],
    most: int,
) -> Iterator[Slope]:
    owner, (node, number) = source.owner, places[0]
    by_value, by_impact = slopes[node]
    if number is not None:
        link = Varied("hit" if owner in chain.hazard_by_name else "impact", owner, source.which)
        yield link, network.nodes[node].inputs[number][1], by_impact[number]
    elif source.kind == "cuts":
        measure = chain.measure_by_name[owner]
        if owner in plan and not measure.opens:
            level = network.nodes[network.index[owner]].states.index(plan[owner])
            slope = sum(float(slopes[guard][0][level, 0] - slopes[guard][0][level, -1]) for guard, _ in places)
            yield Varied("cuts", owner, plan[owner]), measure.level(plan[owner]).cuts, slope
    elif owner in chain.hazard_by_name:
        yield Varied("strike", owner), chain.hazard_by_name[owner].probability, float(by_value[1] - by_value[0])
    else:
        yield from _states(chain, chain[owner], network.nodes[node].values, by_value, most)


def _risk_with_cuts(network: Network, row: Choices, guards: Sequence[Place], cuts: float) -> float:
    """The risk if the level that is bought of one measure had this chance of working."""
    nodes = list(network.nodes)
    for guard, _ in guards:
        values, level = nodes[guard].values.copy(), row[0, nodes[guard].parents[0]]
        values[level, 0], values[level, -1] = cuts, 1 - cuts
        nodes[guard] = replace(nodes[guard], values=values)
    return float(ExactEvaluator(replace(network, nodes=tuple(nodes))).risks(row)[0])


def _states(chain: SupplyChain, participant: Participant, values: Floats, slopes: Floats, most: int) -> Iterator[Slope]:
    for state in range(1, len(participant.states)):
        others, own = np.delete(values, state, axis=-1), values[..., state]
        others[..., 0] += (
            others.sum(axis=-1) == 0
        )  # Where nothing else is possible, the first state takes up the slack.
        slope = slopes[..., state] - (others * np.delete(slopes, state, axis=-1)).sum(axis=-1) / others.sum(axis=-1)
        width = abs(slope) * (np.minimum(1, own * (1 + SWING)) - own * (1 - SWING))
        for flat in np.argsort(-width, axis=None)[:most]:
            row = np.unravel_index(flat, width.shape)
            given = tuple((name, chain[name].states[s]) for name, s in zip(participant.suppliers, row, strict=False))
            probability = Varied("state", participant.name, participant.states[state], given)
            yield probability, float(own[row]), float(slope[row])
