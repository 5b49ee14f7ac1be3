"""The rules that a chain must meet. Each finds all its breaches, so that users can mend a file in one go."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from scm import limits
from scm.clock import checkpoint
from scm.model.checks import amount_problems, is_number, name_problems, text_problems
from scm.model.draft import Draft
from scm.model.field_checks import field_problems
from scm.model.fields import FIELDS
from scm.model.origin import SOURCES
from scm.model.participant import CONFIDENCE_LEVELS, Participant, Rule, Table
from scm.model.policy_rules import policy_problems, target_problems
from scm.model.time_rules import time_problems
from scm.text import counted, quoted, significant, suggestion
from scm.tolerances import ROW_SUM, SAME_RISK

Known = Mapping[str, Participant]


def chain_problems(chain: Draft) -> list[str]:
    if len(chain.participants) > limits.PARTICIPANTS:
        return [f"The model has {len(chain.participants):,} participants; the limit is {limits.PARTICIPANTS:,}."]
    known = {participant.name: participant for participant in chain.participants}
    problems = [
        *name_problems("The model", "name", [chain.name]),
        *name_problems("The model", "participant name", [participant.name for participant in chain.participants]),
        *name_problems("The model", "scenario name", [scenario.name for scenario in chain.scenarios]),
        *text_problems("The model", chain.echelon_names),
        *field_problems("The model", chain),
        *_origin_problems(chain),
        *_confidence_problems("The model", chain.confidence),
        *_choices_problems(chain.import_choices),
        *target_problems(chain, known),
    ]
    for scenario in chain.scenarios:
        problems += text_problems(f"Scenario {quoted(scenario.name)}", [*scenario.forced, *scenario.forced.values()])
    for participant in chain.participants:
        checkpoint()
        problems += _participant_problems(participant, known)
    # Links that all run to a later echelon cannot form a circle.
    if misplaced := [problem for p in chain.participants for problem in _echelon_problems(p, known)]:
        problems += [*cycle_problems({name: p.suppliers for name, p in known.items()}), *misplaced]
    costs = [float(cost) for p in chain.participants for cost in p.costs.values() if is_number(cost)]
    costs += [float(level.cost) for m in chain.measures for level in m.levels if is_number(level.cost)]
    if math.isinf(sum(costs)):
        problems.append("The costs add up to more than can be computed with. Give them in a larger unit.")
    return [*problems, *policy_problems(chain, known), *time_problems(chain)]


def row_labels(suppliers: Sequence[Participant]) -> Iterator[str]:
    """What each row of a table stands for, in order."""
    for states in itertools.product(*(supplier.states for supplier in suppliers)):
        yield ", ".join(f"{supplier.name} = {state}" for supplier, state in zip(suppliers, states, strict=True))


def cycle_problems(suppliers: Mapping[str, Sequence[str]]) -> Iterator[str]:
    import networkx as nx

    graph = nx.DiGraph([(supplier, name) for name, names in suppliers.items() for supplier in names])
    for group in nx.strongly_connected_components(graph):
        if len(group) > 1 or any(graph.has_edge(name, name) for name in group):
            circle = [link[0] for link in nx.find_cycle(graph.subgraph(group), min(group))]
            yield f"The links form a cycle: {' → '.join([*circle, circle[0]])}."


def distribution_problems(place: str, values: Sequence[float], states: Sequence[str]) -> Iterator[str]:
    if len(values) != len(states):
        yield f"{place}: there are {counted(len(values), 'value')} for {counted(len(states), 'state')}."
        return
    for state, value in zip(states, values, strict=True):
        if not (is_number(value) and 0 <= value <= 1):
            yield f"{place}: the probability of {quoted(state)} is {quoted(value)}, not a number from 0 to 1."
    if all(is_number(value) and 0 <= value <= 1 for value in values) and abs(sum(values) - 1) > ROW_SUM + SAME_RISK:
        yield f"{place}: the probabilities add up to {significant(sum(values), 9)}, not 1."


def _confidence_problems(place: str, confidence: str) -> Iterator[str]:
    if confidence and confidence not in CONFIDENCE_LEVELS:
        yield f"{place}: the confidence is {quoted(confidence)}, not one of {', '.join(CONFIDENCE_LEVELS)}."


def _origin_problems(chain: Draft) -> Iterator[str]:
    keys = {field.key for field in FIELDS if field.kind.is_number and field.matters}
    for origin in chain.origins:
        place = f"{origin.owner}, origin of {quoted(origin.key)}"
        yield from field_problems(place, origin)
        if origin.key not in keys:
            yield f"{place}: the figure is not one of {', '.join(sorted(keys))}."
        if origin.source not in SOURCES:
            yield f"{place}: the source is {quoted(origin.source)}, not one of {', '.join(SOURCES)}."


def _choices_problems(choices: str) -> Iterator[str]:
    """What they mean is checked when a list is read with them, so that they never keep a model from opening."""
    try:
        if isinstance(json.loads(choices or "{}"), dict):
            return
    except (ValueError, RecursionError):
        pass
    yield f"The model: the choices made on import are {quoted(choices)}, not a JSON object."


def _participant_problems(participant: Participant, known: Known) -> Iterator[str]:
    name, states = participant.name, participant.states
    if not 2 <= len(states) <= limits.STATES:
        yield f"{name}: it has {counted(len(states), 'state')}, and needs from 2 to {limits.STATES}."
    yield from name_problems(name, "state", states)
    yield from field_problems(name, participant)
    yield from _confidence_problems(name, participant.confidence)
    for state, cost in participant.costs.items():
        if state not in states:
            yield f"{name}: there is a cost for {quoted(state)}, which is not one of its states."
        yield from amount_problems(name, f"the cost of {quoted(state)}", cost)
    for supplier in participant.suppliers:
        if supplier not in known:
            yield f"{name}: its supplier {quoted(supplier)} is not a participant.{suggestion(supplier, known)}"
    if isinstance(participant.behaviour, Table):
        yield from _table_problems(participant, participant.behaviour, known)
    else:
        yield from _rule_problems(participant, participant.behaviour, known)


def _has_echelon(participant: Participant) -> bool:
    return type(participant.echelon) is int and 1 <= participant.echelon <= limits.PARTICIPANTS


def _echelon_problems(participant: Participant, known: Known) -> Iterator[str]:
    if not _has_echelon(participant):
        yield (
            f"{participant.name}: the echelon is {quoted(participant.echelon)}, "
            f"not a whole number from 1 to {limits.PARTICIPANTS:,}."
        )
        return
    for supplier in (known[name] for name in participant.suppliers if name in known):
        if _has_echelon(supplier) and supplier.echelon >= participant.echelon:
            yield (
                f"{participant.name}: it is in echelon {participant.echelon}, so its supplier {supplier.name} "
                f"must be in an earlier one, not in echelon {supplier.echelon}."
            )


def _table_problems(participant: Participant, table: Table, known: Known) -> Iterator[str]:
    name = participant.name
    yield from name_problems(name, "supplier", table.suppliers)
    places: Iterable[str] = (f"{name}, row {number}" for number in itertools.count(1))
    if all(supplier in known for supplier in table.suppliers):
        suppliers = [known[supplier] for supplier in table.suppliers]
        needed = math.prod(len(supplier.states) for supplier in suppliers)
        if needed * len(participant.states) > limits.TABLE_CELLS:
            yield f"{name}: a table over {len(suppliers)} suppliers exceeds {limits.TABLE_CELLS:,} cells. Use a rule."
            return
        if needed != len(table.rows):
            yield (
                f"{name}: the table has {counted(len(table.rows), 'row')}, and needs {needed:,}: "
                "one for each combination of its suppliers' states."
            )
        elif suppliers:
            places = (f'{name}, row "{label}"' for label in row_labels(suppliers))
    for place, row in zip(places, table.rows, strict=False):
        yield from distribution_problems(place, row, participant.states)


def _rule_problems(participant: Participant, rule: Rule, known: Known) -> Iterator[str]:
    name, size = participant.name, len(participant.states)
    yield from distribution_problems(f"{name}, own risk", rule.own, participant.states)
    for number, needed in enumerate(rule.inputs, 1):
        place = f"{name}, input {quoted(needed.name) if needed.name else number}"
        yield from name_problems(place, "supplier", needed.sources)
        yield from text_problems(name, [needed.name])
        if not needed.sources:
            yield f"{place}: it has no supplier."
        yield from field_problems(place, needed)
    for supplier in (known[supplier] for supplier in rule.suppliers if supplier in known):
        if len(supplier.states) != size:
            yield (
                f"{name}: a rule needs suppliers with its own number of states, {size}, "
                f"but {supplier.name} has {len(supplier.states)}."
            )
