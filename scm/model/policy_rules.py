"""The rules that hazards, measures, targets and losses must meet."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

from scm import limits
from scm.model.checks import amount_problems, chance_problems, is_number, name_problems, unknown
from scm.model.draft import Draft
from scm.model.field_checks import field_problems
from scm.model.participant import Participant, Rule
from scm.model.policy import CAUSES, FUNDED, HAZARD, INPUT, OWN, Hazard, Measure
from scm.text import counted, listing, plain_number, quoted, suggestion

Known = Mapping[str, Participant]


def policy_problems(chain: Draft, known: Known) -> Iterator[str]:
    if (count := len(chain.hazards) + len(chain.measures)) > limits.MEASURES:
        yield f"The model has {count:,} hazards and measures; the limit is {limits.MEASURES:,}."
        return
    yield from _shared_name_problems(chain)
    hazards = {hazard.name: hazard for hazard in chain.hazards}
    for hazard in chain.hazards:
        yield from _hazard_problems(hazard, known)
    for measure in chain.measures:
        yield from measure_problems(f"Measure {quoted(measure.name)}", measure, known, hazards)
    openers = defaultdict[str, list[Measure]](list)
    for measure in (measure for measure in chain.measures if measure.opens):
        openers[measure.opens].append(measure)
    for name, rivals in openers.items():
        # Agreements with different customers do not clash.
        customers = [customer for measure in rivals for customer in set(measure.customers)]
        if len(rivals) > 1 and (len(set(customers)) < len(customers) or not all(m.customers for m in rivals)):
            yield f"{name}: it is brought in by {listing([quoted(m.name) for m in rivals])}. Only one may do that."


def measure_problems(place: str, measure: Measure, known: Known, hazards: Mapping[str, Hazard]) -> Iterator[str]:
    yield from field_problems(place, measure)
    yield from _level_problems(place, measure)
    if measure.opens:
        yield from _opening_problems(place, measure, known)
    else:
        yield from _cause_problems(place, measure, known, hazards)


def _shared_name_problems(chain: Draft) -> Iterator[str]:
    yield from name_problems("The model", "hazard name", [hazard.name for hazard in chain.hazards])
    yield from name_problems("The model", "measure name", [measure.name for measure in chain.measures])
    kinds = {
        "a participant": {participant.name for participant in chain.participants},
        "a hazard": {hazard.name for hazard in chain.hazards},
        "a measure": {measure.name for measure in chain.measures},
    }
    for (one, names), (other, others) in itertools.combinations(kinds.items(), 2):
        for name in sorted(names & others):
            yield f"The model: the name {quoted(name)} is used twice, for {one} and for {other}."


def _hazard_problems(hazard: Hazard, known: Known) -> Iterator[str]:
    place = f"Hazard {quoted(hazard.name)}"
    yield from field_problems(place, hazard)
    for name, chance in hazard.hits.items():
        yield from unknown(place, "hits", name, "a participant", known)
        yield from chance_problems(place, f"the chance that it hits {name}", chance)


def _level_problems(place: str, measure: Measure) -> Iterator[str]:
    if not 0 < len(measure.levels) < limits.STATES:
        yield f"{place}: it has {counted(len(measure.levels), 'level')}, and needs from 1 to {limits.STATES - 1}."
    yield from name_problems(place, "level name", [level.name for level in measure.levels])
    for level in measure.levels:
        where = f"{place}, level {quoted(level.name)}" if len(measure.levels) > 1 else place
        yield from field_problems(where, level)


def _opening_problems(place: str, measure: Measure, known: Known) -> Iterator[str]:
    yield from unknown(place, "opens", measure.opens, "a participant", known)
    extra = [f'"{key}"' for key in ("against", "protects", "input", "hazard") if getattr(measure, key)]
    if any(level.name != FUNDED for level in measure.levels):
        extra.append('"levels"')
    if any(level.cuts != 1 for level in measure.levels):
        extra.append('"cuts"')
    if extra:
        yield f"{place}: a measure that opens a participant has only a cost, and no {listing(extra, word='or')}."
    yield from name_problems(place, "customer", measure.customers)
    for name in measure.customers:
        if name not in known or measure.opens not in known[name].suppliers:
            buyers = [other for other in known if measure.opens in known[other].suppliers]
            advice = f" Its customers are {listing(buyers)}." if buyers else " It has no customers."
            yield f'{place}: it is "for" {quoted(name)}, which is not a customer of {measure.opens}.{advice}'
    if measure.opens in known and known[measure.opens].costs and not measure.customers:
        yield f"{place}: it opens {measure.opens}, which therefore cannot have costs of its own."


def _cause_problems(place: str, measure: Measure, known: Known, hazards: Mapping[str, Hazard]) -> Iterator[str]:
    against = measure.against
    if measure.customers:
        yield f'{place}: only a measure that "opens" a supplier is "for" some of its customers.'
    if against not in CAUSES:
        found = quoted(against) if against else "missing"
        yield f'{place}: it "opens" nobody, and "against" is {found}, not one of {", ".join(CAUSES)}.'
    yield from name_problems(place, "protected participant", measure.protects)
    for name in measure.protects:
        yield from unknown(place, "protects", name, "a participant", known)
    if not measure.protects and against in CAUSES and against != HAZARD:
        yield f'{place}: it does not say whom it "protects".'
    for key, value in ((INPUT, measure.input), (HAZARD, measure.hazard)):
        if against == key and not value:
            yield f'{place}: it does not say which "{key}" it works against.'
        elif against != key and against in CAUSES and value:
            yield f'{place}: it names the {key} {quoted(value)}, but works against "{against}".'
    if measure.hazard:
        yield from unknown(place, "works against", measure.hazard, "a hazard", hazards)
    for name in (name for name in measure.protects if name in known):
        yield from _site_problems(place, measure, known[name], hazards)


def _site_problems(
    place: str, measure: Measure, protected: Participant, hazards: Mapping[str, Hazard]
) -> Iterator[str]:
    against = measure.against
    if against == HAZARD and measure.hazard in hazards and protected.name not in hazards[measure.hazard].hits:
        yield f"{place}: it protects {protected.name} against {measure.hazard}, which does not hit it."
    if against in (OWN, INPUT):
        if not isinstance(protected.behaviour, Rule):
            yield f'{place}: "{against}" needs a rule, but {protected.name} has a table. Use "everything" instead.'
        elif against == INPUT and measure.input:
            names = [needed.name for needed in protected.behaviour.inputs if needed.name]
            if measure.input not in names:
                advice = suggestion(measure.input, names) or (
                    f" Its inputs are {listing(names)}." if names else " None of its inputs has a name."
                )
                yield f"{place}: {protected.name} has no input called {quoted(measure.input)}.{advice}"


def target_problems(chain: Draft, known: Known) -> Iterator[str]:
    targets = Counter((chain.target, *chain.further_targets))
    for name, times in targets.items():
        if name not in known:
            yield f"The target {quoted(name)} is not a participant.{suggestion(name, known)}"
        if times > 1:
            yield f"The target {quoted(name)} is listed {times} times."
    for participant in chain.participants:
        if participant.loss:
            yield from loss_problems(participant, participant.name in targets)
    without = [name for name in targets if name in known and not known[name].loss]
    if without and any(known[name].loss for name in targets if name in known):
        yield f"Some targets have a loss, but not {listing(without)}. Give every target one, or none."
    if math.isinf(sum(float(amount) for p in chain.participants for amount in p.loss.values() if is_number(amount))):
        yield "The losses add up to more than can be computed with. Give them in a larger unit."


def loss_problems(target: Participant, is_target: bool) -> Iterator[str]:
    name, problems = target.name, []
    if not is_target:
        yield f"{name}: it has a loss, but is not a target. Make it one, or take the loss away."
        return
    for state, amount in target.loss.items():
        if state not in target.states:
            problems.append(f"{name}: there is a loss for {quoted(state)}, which is not one of its states.")
        problems += amount_problems(name, f"the loss when it is {quoted(state)}", amount)
    yield from problems
    if problems or not target.states:
        return
    for better, worse in itertools.pairwise(target.states):
        if (before := target.loss.get(better, 0)) > (after := target.loss.get(worse, 0)):
            yield (
                f"{name}: the loss falls from {plain_number(before)} when it is {quoted(better)} "
                f"to {plain_number(after)} when it is {quoted(worse)}. A worse state cannot lose less."
            )
    if not any(target.loss.values()):
        yield f"{name}: the loss when it is {quoted(target.states[-1])} must be more than 0."
