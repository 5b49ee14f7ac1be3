"""Which figures move the risk of a timed model most. It is not linear in them, so each is changed and tried."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from scm.analysis.criticality import protected_and_failed
from scm.analysis.swings import SWING, Swing, Varied
from scm.clock import checkpoint
from scm.inference import single_changes
from scm.inference.timed import shortages
from scm.model import FrozenMap, Hazard, Participant, Plan, Rule, SupplyChain
from scm.model.edits.hazards import update_hazard
from scm.model.edits.measures import update_level
from scm.model.edits.participants import update
from scm.model.outages import DAYS_A_YEAR

# In a larger model, only the figures of those who cause most of the risk are tried.
MOST_PARTICIPANTS = 40
# A figure, its value, the most that it can be, and the model with another value.
Trial = tuple[Varied, float, float, Callable[[float], SupplyChain]]


@lru_cache(maxsize=8)
def timed_swings(chain: SupplyChain, plan: Plan) -> list[Swing]:
    """The risks are on the scale of the model as it is, also where a loss is changed."""
    short = {name: chance for name, (chance, _) in shortages(chain, plan, chain.targets).items()}
    upstream = {name: chain.upstream_of(name) for name in chain.targets}

    def risk(world: SupplyChain, owner: str) -> float:
        checkpoint()
        reached = [name for name in chain.targets if owner not in chain.by_name or owner in upstream[name]]
        chances = short | {name: chance for name, (chance, _) in shortages(world, plan, reached).items()}
        scale = (world.greatest_loss or 1) / (chain.greatest_loss or 1)
        return scale * sum(weights[-1] * chances[name] for name, weights in world.target_weights.items())

    found = []
    for varied, value, most, changed in _trials(chain, plan):
        low, high = value * (1 - SWING), min(most, value * (1 + SWING))
        found += [Swing(varied, value, low, high, *(risk(changed(end), varied.owner) for end in (low, high)))] * bool(
            value
        )
    return found


def _trials(chain: SupplyChain, plan: Plan) -> Iterator[Trial]:
    people = [name for name in chain.by_name if name in chain.relevant and name not in chain.targets]
    if len(people) > MOST_PARTICIPANTS:
        people = [entry.name for entry in protected_and_failed(chain, single_changes(chain, plan))[:MOST_PARTICIPANTS]]
    for p in (chain[name] for name in (*chain.targets[:MOST_PARTICIPANTS], *people) if name not in plan):
        yield from _outages(p, partial(update, chain, p.name))
        if p.daily_loss:
            yield (
                Varied("daily_loss", p.name),
                p.daily_loss,
                math.inf,
                _setting(partial(update, chain, p.name), "daily_loss"),
            )
        assert isinstance(p.behaviour, Rule)
        for number, needed in enumerate(p.behaviour.inputs):
            if needed.impact < 1:
                yield Varied("impact", p.name, number), needed.impact, 1, partial(_with_impact, chain, p.name, number)
    for hazard in (hazard for hazard in chain.hazards if hazard.name not in plan):
        yield from _outages(hazard, partial(update_hazard, chain, hazard.name))
        for name, chance in hazard.hits.items():
            if chance < 1 and name in (*chain.targets, *people):
                yield Varied("hit", hazard.name, name), chance, 1, partial(_with_hit, chain, hazard, name)
    for measure in (measure for measure in chain.measures if measure.name in plan and not measure.opens):
        level = measure.level(plan[measure.name])
        if (effect := level.effect) != "days":
            changed = _setting(partial(update_level, chain, measure.name, level.name), effect)
            yield Varied(effect, measure.name, level.name), getattr(level, effect), 1, changed


def _outages(item: Participant | Hazard, edit: Callable[..., SupplyChain]) -> Iterator[Trial]:
    if item.rate and item.length:
        yield Varied("rate", item.name), item.rate, DAYS_A_YEAR / item.length, _setting(edit, "rate")
        yield Varied("length", item.name), item.length, DAYS_A_YEAR / item.rate, _setting(edit, "length")


def _setting(edit: Callable[..., SupplyChain], field: str) -> Callable[[float], SupplyChain]:
    return lambda value: edit(**{field: value})


def _with_impact(chain: SupplyChain, name: str, number: int, impact: float) -> SupplyChain:
    rule: Any = chain[name].behaviour
    inputs = tuple(replace(one, impact=impact) if n == number else one for n, one in enumerate(rule.inputs))
    return update(chain, name, behaviour=replace(rule, inputs=inputs))


def _with_hit(chain: SupplyChain, hazard: Hazard, name: str, chance: float) -> SupplyChain:
    return update_hazard(chain, hazard.name, hits=FrozenMap({**hazard.hits, name: chance}))
