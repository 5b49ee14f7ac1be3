"""Reading one figure of a model, and making the model with another value for it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from scm.inference import Varied
from scm.model import FrozenMap, Input, Rule, SupplyChain, Table
from scm.model.edits.hazards import update_hazard
from scm.model.edits.measures import rule_of, update_level, with_input
from scm.model.edits.participants import update, with_participants
from scm.model.edits.records import Stopping
from scm.model.kinds import MOST_DAYS
from scm.model.outages import DAYS_A_YEAR


def greatest(chain: SupplyChain, figure: Varied) -> float:
    """The most that a figure can be. Outages cannot fill more than a year."""
    if figure.kind in ("rate", "length"):
        other = getattr(chain.names[figure.owner], "length" if figure.kind == "rate" else "rate")
        return float(DAYS_A_YEAR / other)
    return {"daily_loss": math.inf, "loss": math.inf, "delays": MOST_DAYS}.get(figure.kind, 1)


def terms_given(chain: SupplyChain, source: str) -> dict[Varied, float]:
    """A supplier's spare and its delay, where the model states them. Of several customers', the greatest counts."""
    found: dict[Varied, float] = {}
    for _, _, needed in _links_from(chain, source):
        for kind in (kind for kind in ("spare", "delays") if getattr(needed, kind).get(source)):
            figure = Varied(kind, source)
            found[figure] = max(found.get(figure, 0), getattr(needed, kind)[source])
    return found


def _links_from(chain: SupplyChain, source: str) -> Iterator[tuple[str, int, Input]]:
    for customer in (name for name in chain.customers[source] if isinstance(chain[name].behaviour, Rule)):
        inputs = enumerate(rule_of(chain, customer).inputs)
        yield from ((customer, number, needed) for number, needed in inputs if source in needed.sources)


def _with_terms(chain: SupplyChain, figure: Varied, value: float) -> SupplyChain:
    """For all its customers, in proportion."""
    source, given = figure.owner, terms_given(chain, figure.owner)[figure]
    rules: dict[str, list[Input]] = {}
    for customer, number, needed in _links_from(chain, source):
        terms = {"spare": dict(needed.spare), "delays": dict(needed.delays)}
        if source in terms[figure.kind]:
            terms[figure.kind][source] = value * (terms[figure.kind][source] / given)
        rules.setdefault(customer, list(rule_of(chain, customer).inputs))[number] = needed.with_terms(**terms)
    changed = (
        replace(chain[name], behaviour=replace(rule_of(chain, name), inputs=tuple(own))) for name, own in rules.items()
    )
    return with_participants(chain, *changed)


def with_figure(chain: SupplyChain, figure: Varied, value: float) -> SupplyChain:
    owner, which = figure.owner, figure.which
    if owner in chain.measure_by_name:
        return update_level(chain, owner, str(which), **{figure.kind: value})
    if owner in chain.hazard_by_name:
        if figure.kind == "hit":
            return update_hazard(chain, owner, hits=FrozenMap({**chain.hazard_by_name[owner].hits, str(which): value}))
        return update_hazard(chain, owner, **{"probability" if figure.kind == "strike" else figure.kind: value})
    match figure.kind:
        case "spare" | "delays":
            return _with_terms(chain, figure, value)
        case "impact":
            return with_input(chain, owner, int(which), replace(rule_of(chain, owner).inputs[int(which)], impact=value))
        case "loss":
            loss = chain[owner].loss
            return update(
                chain, owner, loss=FrozenMap((s, value * one / max(loss.values())) for s, one in loss.items())
            )
        case "state":
            return update(chain, owner, behaviour=_with_chance(chain, figure, value))
    return update(chain, owner, **{figure.kind: value})


def _with_chance(chain: SupplyChain, figure: Varied, value: float) -> Rule | Table:
    behaviour, state = chain[figure.owner].behaviour, chain[figure.owner].states.index(str(figure.which))
    if isinstance(behaviour, Rule):
        return replace(behaviour, own=_giving_way(behaviour.own, state, value))
    row = 0
    for supplier, its_state in figure.given:
        row = row * len(chain[supplier].states) + chain[supplier].states.index(its_state)
    rows = behaviour.rows
    return replace(behaviour, rows=(*rows[:row], _giving_way(rows[row], state, value), *rows[row + 1 :]))


def _giving_way(row: Sequence[float], state: int, value: float) -> tuple[float, ...]:
    """The other states keep their proportions. If none of them is possible, the first takes up the slack."""
    others = [0 if index == state else chance for index, chance in enumerate(row)]
    others[0] += not any(others)
    return tuple(
        value if index == state else min(1, chance * (1 - value) / sum(others)) for index, chance in enumerate(others)
    )


def with_fixed_lengths(chain: SupplyChain) -> SupplyChain:
    """Wherever the model does not say how much the lengths of outages differ, they are all the same."""

    def fixed(item: Stopping) -> Stopping:
        return replace(item, spread=0) if item.outages and item.spread is None else item

    return replace(chain, participants=tuple(map(fixed, chain.participants)), hazards=tuple(map(fixed, chain.hazards)))
