"""Counting outages one by one: which figures need it, and which measures are ready in which part of the appraisal."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from scm.model.draft import Draft
from scm.model.fields import Field, cached, fields_of
from scm.model.participant import Rule
from scm.model.policy import Measure
from scm.text import quoted

MONTHS_A_YEAR = 12


@cached
def _needing_it(owner: type) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(owner) if field.one_by_one)


def figures_that_need_it(model: Draft) -> Iterator[tuple[str, Field]]:
    """Each with the name of its owner."""
    parts: list[tuple[str, object]] = [(p.name, p) for p in model.participants]
    parts += [(hazard.name, hazard) for hazard in model.hazards]
    parts += [(measure.name, measure) for measure in model.measures]
    parts += [(p.name, one) for p in model.participants if isinstance(p.behaviour, Rule) for one in p.behaviour.inputs]
    return ((name, field) for name, part in parts for field in _needing_it(type(part)) if field.is_set(part))


def needs_counting(place: str, key: str, remedy: str) -> str:
    """For a file, which must say how it counts. An edit changes the counting by itself."""
    return f"{place}: {quoted(key)} can count only if outages are counted one by one. {remedy}"


def share_after(model: Draft, months: float | None, until: float = math.inf) -> float:
    """What the time between two months counts for in the appraisal. A year weighs the same all through it."""
    if not model.years:
        return 1.0
    start, end = (months or 0) / MONTHS_A_YEAR, until / MONTHS_A_YEAR
    weights = [(1 + (model.discount or 0)) ** -year for year in range(int(model.years))]
    parts = (weight * max(0, min(end, year + 1) - max(start, year)) for year, weight in enumerate(weights))
    return math.fsum(parts) / math.fsum(weights)


class Stage(NamedTuple):
    """From one month of the appraisal until another, these measures are `unready`. That time counts for `weight`."""

    start: float
    end: float
    weight: float
    unready: frozenset[str]


def stages(model: Draft, measures: Iterable[Measure]) -> list[Stage]:
    late = {measure.name: measure.ready_months for measure in measures if measure.ready_months}
    if not late:
        return [Stage(0, math.inf, 1.0, frozenset())]
    starts = sorted({0.0, *late.values()})
    found = (
        Stage(start, end, share_after(model, start, end), frozenset(name for name in late if late[name] > start))
        for start, end in zip(starts, [*starts[1:], math.inf], strict=True)
    )
    return [stage for stage in found if stage.weight]
