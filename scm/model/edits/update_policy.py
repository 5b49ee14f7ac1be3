"""A model's hazards and measures after an update from a list."""

from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import replace

from scm.model.chain import SupplyChain
from scm.model.edits.references import all_renamed
from scm.model.edits.update_sides import Place, Sides
from scm.model.fields import field_named, fields_of, plain_fields
from scm.model.last_list import LEVEL
from scm.model.origin import RECORDED
from scm.model.plan import FrozenMap, Plan
from scm.model.policy import FUNDED, Hazard, Level, Measure

HITS = field_named(Hazard, "hits")
PURPOSE = ("against", "protects", "input", "hazard", "opens", "customers")
EFFECTS = ("cuts", "days", "shortens")
TERMS = [field for field in fields_of(Measure) if field.is_plain or field.name in PURPOSE]


def option_name(measure: Measure, level: Level) -> str:
    """What a row of options calls it."""
    return measure.name if level.name == FUNDED else level.name


def renamed_options(old: SupplyChain, fresh: SupplyChain, is_listed: Callable[[str], bool]) -> dict[Place, Place]:
    """Where the newer list has a measure, or one of its levels, under another name.

    A stock's name and those of its levels change as sizes come and go. An option that `is_listed` can also be renamed.
    """
    moves: dict[Place, Place] = {}
    gone = [m for m in old.measures if m.name not in fresh.names]
    for now in fresh.measures:
        was = old.measure_by_name.get(now.name)
        if now.name not in old.names:
            names = {option_name(now, level) for level in now.levels}
            found = [m for m in gone if not names.isdisjoint(option_name(m, level) for level in m.levels)]
            found += [m for m in gone if is_listed(m.name) and _is_alike(m, now)]
            was = found[0] if found else None
            gone = [m for m in gone if m is not was]
        if was:
            moves[was.name, ""] = (now.name, "")
            moves |= {(was.name, before): (now.name, after) for before, after in _same_levels(was, now)}
    return {before: after for before, after in moves.items() if before != after}


def _is_alike(was: Measure, now: Measure) -> bool:
    has_a_word_in_common = not set(was.name.casefold().split()).isdisjoint(now.name.casefold().split())
    is_for_the_same = all(getattr(was, name) == getattr(now, name) for name in PURPOSE)
    return has_a_word_in_common and is_for_the_same and was.levels[0].effect == now.levels[0].effect


def _same_levels(was: Measure, now: Measure) -> Iterator[tuple[str, str]]:
    if len(was.levels) == len(now.levels) == 1:
        yield was.levels[0].name, now.levels[0].name
        return
    before = {option_name(was, level): level for level in was.levels}
    others = [level for name, level in before.items() if name not in {option_name(now, one) for one in now.levels}]
    for level in now.levels:
        alike = [one for one in others if one.days is not None and one.days == level.days]
        if same := before.get(option_name(now, level), alike[0] if alike else None):
            others = [one for one in others if one is not same]
            yield same.name, level.name


def with_options_renamed(chain: SupplyChain, moves: Mapping[Place, Place]) -> SupplyChain:
    """Its scenarios and its assumed figures follow."""
    if not moves:
        return chain

    def level_of(name: str, level: str) -> str:
        return moves.get((name, level), (name, level))[1]

    measures = (
        replace(m, levels=tuple(replace(level, name=level_of(m.name, level.name)) for level in m.levels))
        for m in chain.measures
    )
    scenarios = (
        replace(s, plan=Plan((name, level_of(name, level)) for name, level in s.plan.items())) for s in chain.scenarios
    )
    origins = (replace(origin, of=level_of(origin.owner, origin.of)) for origin in chain.origins)
    chain = replace(chain, measures=tuple(measures), scenarios=tuple(scenarios), origins=tuple(origins))
    return all_renamed(chain, {name: now for (name, level), (now, _) in moves.items() if not level})


def withdrawn(sides: Sides) -> dict[Place, str]:
    """The hazards and the options that the last list had and the newer one lacks, each with its name."""
    old, fresh = sides.model, sides.listed.chain
    found = {(h.name, ""): h.name for h in old.hazards if h.name not in fresh.names and sides.last.gave(h.name)}
    for measure in old.measures:
        now = fresh.measure_by_name.get(measure.name)
        for level in measure.levels:
            name, of = sides.earlier.get((measure.name, level.name), (measure.name, level.name))
            name = sides.earlier.get((measure.name, ""), (name, ""))[0]
            was_listed = sides.last.gave(name, LEVEL, of) if sides.last else bool(now)
            if was_listed and not (now and level.name in {one.name for one in now.levels}):
                found[measure.name, level.name] = option_name(measure, level)
    return found


def merged_measures(sides: Sides, removed: Container[Place]) -> dict[str, Measure]:
    old, fresh = sides.model, sides.listed.chain
    measures = {}
    for was in old.measures:
        levels = {level.name: level for level in was.levels if (was.name, level.name) not in removed}
        if now := fresh.measure_by_name.get(was.name):
            listed = {one.name: _level(sides, was.name, levels.get(one.name, one), one) for one in now.levels}
            levels = listed | {name: level for name, level in levels.items() if name not in listed}
            was = sides.merged(was, now, TERMS, (was.name, ""))
            if (bool(was.opens), was.against) != (bool(now.opens), now.against) or now.opens != was.opens:
                was = replace(was, **{name: getattr(now, name) for name in PURPOSE})
        elif was.opens in fresh.not_brought_in:
            continue
        if levels:
            measures[was.name] = replace(was, levels=tuple(levels.values()))
    return measures | {m.name: m for m in fresh.measures if m.name not in measures}


def _level(sides: Sides, measure: str, was: Level, now: Level) -> Level:
    """A level has one effect, so an effect of another kind is taken whole."""
    merged = sides.merged(was, now, plain_fields(Level), (measure, now.name))
    return merged if was.effect == now.effect else replace(merged, **{name: getattr(now, name) for name in EFFECTS})


def merged_hazards(sides: Sides, removed: Container[Place], people: Container[str]) -> dict[str, Hazard]:
    old, fresh = sides.model, sides.listed.chain
    hazards = {h.name: h for h in old.hazards if (h.name, "") not in removed}
    recorded = {origin.owner for origin in fresh.origins if origin.source == RECORDED}
    for now in fresh.hazards:
        was = hazards.get(now.name, now)
        # Unless it rests on a table, its figures are those of a stored choice, which may be older than the model's.
        is_stated = bool(sides.last) or "hits" in sides.listed.roles
        merged = (
            sides.merged(was, now, plain_fields(Hazard), (now.name, "")) if is_stated or now.name in recorded else was
        )
        hazards[now.name] = replace(
            merged, hits=_hits(sides, was, now) if is_stated else _hits_by_place(sides, was, now)
        )
    return {
        name: replace(hazard, hits=FrozenMap(hit for hit in hazard.hits.items() if hit[0] in people))
        for name, hazard in hazards.items()
    }


def _hits(sides: Sides, was: Hazard, now: Hazard) -> FrozenMap[float]:
    hits = {}
    for name in {**now.hits, **was.hits}:
        own, listed = was.hits.get(name), now.hits.get(name)
        hits[name] = listed if sides.takes(HITS, (was.name, name), own, listed) else own
    return FrozenMap((name, chance) for name, chance in hits.items() if chance is not None)


def _hits_by_place(sides: Sides, was: Hazard, now: Hazard) -> FrozenMap[float]:
    """A hazard that was made for a place hits those who arrive there, and no longer those who leave."""
    old, fresh, hits = sides.model, sides.listed.chain, dict(was.hits)
    for p in (p for p in fresh.participants if p.name not in old.by_name or p.place not in ("", old[p.name].place)):
        if p.name in now.hits:
            hits.setdefault(p.name, now.hits[p.name])
        elif p.name in old.by_name and any(fresh[other].place == old[p.name].place for other in now.hits):
            hits.pop(p.name, None)
    return FrozenMap(hits)
