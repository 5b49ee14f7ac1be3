"""A plain Bayesian network, which is all that BIF and XDSL hold, to and from a chain."""

import itertools
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote, unquote

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.errors import InputError
from scm.formats.left_out import left_out
from scm.formats.networks import stored_names
from scm.formats.networks.stored_names import identifiers
from scm.formats.reading import Imported, Reading, chosen_target, derived_echelons
from scm.messages import Message, advise, as_messages
from scm.model import FrozenMap, Hazard, Input, Participant, Rule, SupplyChain
from scm.model.edits.states import reorder_states
from scm.model.participant import certainly
from scm.model.policy import HAZARD_STATES
from scm.model.tables import as_array, as_table, rule_table, tidy
from scm.text import counted, listing, quoted, significant
from scm.tolerances import ROUNDED_ROW, ROW_SUM

# These formats allow only plain identifiers. The real names travel in a property with this key.
PROPERTY = "ripple_names"
WIDEST_TABLE = 4096
MOST_NOTED = 10


@dataclass(frozen=True)
class Variable:
    """`values` lists the rows, with the last parent changing fastest. `names` is the real name, then the states'.

    `caption` is what the other program shows. `rounded` is a sum that missed 1 among the figures behind `values`.
    """

    id: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    values: Floats
    names: tuple[str, ...] = ()
    caption: str | None = None
    rounded: float | None = None


@dataclass(frozen=True)
class BayesNet:
    """`names` is the chain's name and, if it had just one, its target's, where the file has them."""

    variables: tuple[Variable, ...]
    names: tuple[str, ...] = ()


def packed(names: Sequence[str]) -> str:
    return quote(json.dumps(names, ensure_ascii=False), safe="")


def unpacked(text: str | None) -> tuple[str, ...]:
    try:
        names = json.loads(unquote(text or ""))
    except (ValueError, RecursionError):
        return ()
    return tuple(map(str, names)) if isinstance(names, list) else ()


def numbers(place: str, words: Iterable[str]) -> Floats:
    found = []
    for word in words:
        try:
            found.append(float(word))
        except ValueError:
            raise InputError(f"{place}: {quoted(word)} is not a number.") from None
    return np.array(found)


def rescaled(rows: Floats) -> tuple[Floats, float | None]:
    """Rescale rows that miss a sum of 1 only through rounding. Also returns the sum that was furthest from 1."""
    sums = rows.sum(axis=1)
    missed = np.abs(sums - 1)
    if not (missed > ROW_SUM).any():
        return rows, None
    last_place = np.full(len(rows), 1e-6)
    for decimals in range(5, 0, -1):
        last_place[(rows.round(decimals) == rows).all(axis=1)] = 10.0**-decimals
    # Each figure may have lost up to a unit in its last place. With five or more decimals, the fourth is taken as that.
    allowed = np.minimum(rows.shape[1] * np.maximum(last_place, 1e-4), ROUNDED_ROW)
    mend = (missed > ROW_SUM) & (missed < allowed)
    if not mend.any():
        return rows, None
    return rows / np.where(mend, sums, 1)[:, None], float(sums[mend][missed[mend].argmax()])


def check_implied(tables: Iterable[int]) -> None:
    """Refuse a file that describes huge tables in a few words, before any of them is built."""
    if (cells := sum(size for size in tables if size <= limits.TABLE_CELLS)) > limits.IMPLIED_CELLS:
        raise InputError(
            f"The file implies tables of {cells:,} cells without listing them; the limit is {limits.IMPLIED_CELLS:,}."
        )


def to_chain(net: BayesNet, name: str, reading: Reading) -> Imported:
    if not 0 < len(net.variables) <= limits.PARTICIPANTS:
        raise InputError(f"The file has {len(net.variables):,} nodes, and needs from 1 to {limits.PARTICIPANTS:,}.")
    names = stored_names.node_names(
        [stored_names.Node(v.id, next(iter(v.names), None), v.caption) for v in net.variables]
    )
    suppliers = {names[v.id]: [names[parent] for parent in v.parents] for v in net.variables}
    echelons = derived_echelons(suppliers)
    participants, orders, rounded, restated = [], {}, {}, []
    for variable in net.variables:
        who, stored = names[variable.id], variable.names[1:]
        states = stored_names.state_names(variable.states, stored)
        rows, worst_sum = rescaled(variable.values.reshape(-1, len(states)))
        participants.append(Participant(who, echelons[who], states, as_table(suppliers[who], rows)))
        if worst_sum := worst_sum or variable.rounded:
            rounded[who] = worst_sum
        if stored and states != stored:
            orders[who] = stored_names.restored_order(states, stored)
            restated.append(stored_names.states_note(who, orders[who], stored))
    notes: list[str | Message] = [*restated[:MOST_NOTED]]
    if len(restated) > MOST_NOTED:
        notes.append(f"The states of {listing(list(orders)[MOST_NOTED:])} have changed too.")
    if renamed := [f"{names[v.id]} (was {v.names[0]})" for v in net.variables if v.names and v.names[0] != names[v.id]]:
        notes.append(f"Renamed or copied since the export, and read under the new name: {listing(renamed, 12)}.")
    if rounded:
        example = significant(max(rounded.values(), key=lambda total: abs(total - 1)), 9)
        notes.append(f"Rounded probabilities of {listing(list(rounded))} add up to {example}, and were rescaled to 1.")
    name, exported = (*net.names, "")[:2] if len(net.names) in (1, 2) else (name, "")
    target = chosen_target(suppliers, reading.target or _heir(net, names, exported or None))
    if exported and not reading.target and target != exported:
        notes.append(
            f"The target at the export, {exported}, is no longer there by that name. The target is now {target}."
        )
    chain = SupplyChain(name, target, tuple(participants))
    notes.append("The file has no costs, so nothing can be funded until you fill them in.")
    summary = f"Read {counted(len(participants), 'node')}."
    return Imported(reorder_states(chain, orders) if orders else chain, as_messages(notes), summary)


def _heir(net: BayesNet, names: Mapping[str, str], exported: str | None) -> str | None:
    """What the exported target is called now, if one node alone descends from it."""
    heirs = [names[v.id] for v in net.variables if v.names[:1] == (exported,)]
    if exported in heirs or (not heirs and exported in names.values()):
        return exported
    return heirs[0] if len(heirs) == 1 else None


def last_state_note(chain: SupplyChain) -> Message:
    return Message(
        f"Risk is the chance of the last state of {chain.target}, {quoted(chain[chain.target].states[-1])}.",
        remedy=advise("If that is not the worst, name the one that is ({}).", "worst", "NAME=STATE"),
    )


def from_chain(chain: SupplyChain) -> tuple[BayesNet, tuple[str, ...]]:
    """The network, and what it cannot carry."""
    if chain.timed:
        raise InputError("This format has no time in it, so it cannot carry outages and stocks. Use .json or .xlsx.")
    plain = [
        Variable(h.name, HAZARD_STATES, (), tidy(np.array([1 - h.probability, h.probability]))) for h in chain.hazards
    ]
    split = []
    taken = set(chain.names)
    closed = [name for name in chain.by_name if name in chain.not_brought_in]
    deals = [(measure.opens, customer) for measure in chain.measures for customer in measure.customers]
    for p in chain.downstream_order:
        lacking = [supplier for supplier, customer in deals if customer == p.name]
        *helpers, last = (_without(variable, lacking) for variable in _unharmed(chain, p, taken))
        if p.name in closed:
            last = replace(last, values=np.broadcast_to(np.eye(len(p.states))[-1], last.values.shape))
        helpers += _hit(last, chain.hazards_on.get(p.name, ()), taken)
        if len(helpers) > 1:
            split.append(p.name)
        plain += helpers
    ids = identifiers(variable.id for variable in plain)
    variables = tuple(
        Variable(
            ids[v.id],
            tuple(identifiers(v.states).values()),
            tuple(ids[p] for p in v.parents),
            v.values,
            (v.id, *v.states),
        )
        for v in plain
    )
    notes = [
        "This format does not carry costs, echelons, scenarios, the currency or the description. Rules become tables.",
        "Other programs show names without spaces or accents; Ripple Planner reads the full names back.",
    ]
    notes[1:1] = left_out(chain)
    if chain.hazards:
        notes.append("Each hazard is a node, and opens again as a participant.")
    if closed:
        notes.append(f"Not yet brought in, and so in the last state for certain: {listing(list(closed), 12)}.")
    if deals:
        links = listing([f"{supplier} to {customer}" for supplier, customer in deals], 12)
        notes.append(f"These links wait for an agreement, and so deliver nothing: {links}.")
    if split:
        causes = "suppliers and hazards" if chain.hazards else "suppliers"
        notes.append(f"Helper nodes were added for {listing(split)}, with too many {causes} for one table.")
    return BayesNet(variables, (chain.name,) if chain.further_targets else (chain.name, chain.target)), tuple(notes)


def _unharmed(chain: SupplyChain, p: Participant, taken: set[str]) -> Iterator[Variable]:
    """A participant as it is without hazards, after any helpers that it needs."""
    if not isinstance(p.behaviour, Rule):
        yield Variable(p.name, p.states, p.suppliers, as_array(chain, p))
        return
    for name, rule in _narrow_rules(p.name, p.behaviour, taken):
        yield Variable(name, p.states, rule.suppliers, rule_table(rule))


def _without(node: Variable, suppliers: Sequence[str]) -> Variable:
    """The node as if these of its parents were in their last states."""
    for axis in (axis for axis, parent in enumerate(node.parents) if parent in suppliers):
        node = replace(node, values=np.broadcast_to(node.values.take([-1], axis), node.values.shape))
    return node


def _hit(node: Variable, hazards: Sequence[Hazard], taken: set[str]) -> Iterator[Variable]:
    """The node with each hazard as a further parent. A full table moves to a helper, which the node copies."""
    same = np.eye(len(node.states))
    for hazard in hazards:
        if 2 * node.values.size > max(WIDEST_TABLE, 2 * same.size):
            yield (helper := replace(node, id=_part_name(node.id, taken)))
            node = replace(node, parents=(helper.id,), values=same)
        chance = hazard.hits[node.id]
        struck = tidy(node.values * (1 - chance) + chance * same[-1])
        node = replace(node, parents=(*node.parents, hazard.name), values=np.stack([node.values, struck], axis=-2))
    yield node


def _part_name(name: str, taken: set[str], start: int = 1) -> str:
    part = next(label for n in itertools.count(start) if (label := f"{name} part {n}") not in taken)
    taken.add(part)
    return part


def _narrow_rules(name: str, rule: Rule, taken: set[str]) -> Iterator[tuple[str, Rule]]:
    """Rules with small tables that together act as this one, which comes last."""
    size = len(rule.own)
    most = max(2, int(np.log(WIDEST_TABLE) / np.log(size)) - 1)
    helpers: list[tuple[str, Rule]] = []

    def helper(inputs: Sequence[Input]) -> str:
        part = _part_name(name, taken, len(helpers) + 1)
        helpers.append((part, Rule(certainly(0, size), tuple(inputs))))
        return part

    inputs = list(rule.inputs)
    if len(rule.suppliers) > most:
        for index, needed in enumerate(inputs):
            shares = list(needed.shares.items())
            while len(shares) > 1:
                whole = math.fsum(share for _, share in shares[:most])
                part = FrozenMap((source, share / whole) for source, share in shares[:most])
                shares = [*shares[most:], (helper([Input(tuple(part), shares=part)]), whole)]
            sources = (*dict(shares), *(source for source in needed.sources if source not in needed.shares))
            while len(sources) > 1:
                sources = (*sources[most:], helper([Input(sources[:most])]))
            inputs[index] = Input(sources, needed.impact)
        while len(inputs) > most:
            inputs = [*inputs[most:], Input((helper(inputs[:most]),))]
    yield from helpers
    yield name, Rule(rule.own, tuple(inputs))
