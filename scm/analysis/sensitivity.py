"""Which figures move the risk most. Where it is not linear in them, each is changed and tried."""

import heapq
from collections.abc import Iterator, Mapping
from functools import lru_cache

from scm.analysis.criticality import protected_and_failed
from scm.analysis.varying import greatest, terms_given, with_figure
from scm.clock import checkpoint
from scm.errors import SolverError
from scm.inference import SWING, Swing, Varied, disruptions, is_exact, linear_swings, single_changes
from scm.model import Hazard, Participant, Plan, Rule, SupplyChain
from scm.tolerances import SAME_RISK

# In a larger model, only the figures of those who cause most of the risk are tried.
MOST_PARTICIPANTS = 40


def tornado(chain: SupplyChain, plan: Mapping[str, str], most: int = 12) -> list[Swing]:
    if not is_exact(chain):
        raise SolverError(
            "This model is too tangled for exact inference, which the effect of single probabilities needs."
        )
    swings = linear_swings(chain, plan, most)
    if swings is None:
        swings = _tried_swings(chain, Plan(plan))
    return heapq.nlargest(most, (swing for swing in swings if swing.width > SAME_RISK), key=lambda swing: swing.width)


@lru_cache(maxsize=8)
def _tried_swings(chain: SupplyChain, plan: Plan) -> list[Swing]:
    """The risks are on the scale of the model as it is, also where a loss is changed."""
    short = disruptions(chain, plan, chain.targets)
    upstream = {name: chain.upstream_of(name) for name in chain.targets}

    def risk(world: SupplyChain, owner: str) -> float:
        checkpoint()
        reached = [name for name in chain.targets if owner not in chain.by_name or owner in upstream[name]]
        chances = short | disruptions(world, plan, reached)
        scale = (world.greatest_loss or 1) / (chain.greatest_loss or 1)
        return scale * sum(weights[-1] * chances[name] for name, weights in world.target_weights.items())

    found = []
    for figure, value in ((figure, value) for figure, value in _figures(chain, plan) if value):
        low, high = value * (1 - SWING), min(greatest(chain, figure), value * (1 + SWING))
        ends = (risk(with_figure(chain, figure, end), figure.owner) for end in (low, high))
        found.append(Swing(figure, value, low, high, *ends))
    return found


def _figures(chain: SupplyChain, plan: Plan) -> Iterator[tuple[Varied, float | None]]:
    people = [name for name in chain.by_name if name in chain.relevant and name not in chain.targets]
    if len(people) > MOST_PARTICIPANTS:
        people = [entry.name for entry in protected_and_failed(chain, single_changes(chain, plan))[:MOST_PARTICIPANTS]]
    for p in (chain[name] for name in (*chain.targets[:MOST_PARTICIPANTS], *people) if name not in plan):
        yield from _outages(p)
        yield from terms_given(chain, p.name).items()
        yield Varied("daily_loss", p.name), p.daily_loss
        assert isinstance(p.behaviour, Rule)
        yield from (
            (Varied("impact", p.name, n), one.impact) for n, one in enumerate(p.behaviour.inputs) if one.impact < 1
        )
    for hazard in (hazard for hazard in chain.hazards if hazard.name not in plan):
        yield from _outages(hazard)
        for name, chance in hazard.hits.items():
            if chance < 1 and name in (*chain.targets, *people):
                yield Varied("hit", hazard.name, name), chance
    for measure in (measure for measure in chain.measures if measure.name in plan and not measure.opens):
        level = measure.level(plan[measure.name])
        if level.effect != "days":
            yield Varied(level.effect, measure.name, level.name), getattr(level, level.effect)


def _outages(item: Participant | Hazard) -> Iterator[tuple[Varied, float]]:
    if item.rate and item.length:
        yield Varied("rate", item.name), item.rate
        yield Varied("length", item.name), item.length
    if item.depth:
        yield Varied("depth", item.name), item.depth
