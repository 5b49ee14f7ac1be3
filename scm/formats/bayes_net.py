"""A plain Bayesian network, which is all that BIF and XDSL hold, to and from a chain."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import quote, unquote

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.errors import InputError
from scm.formats.reading import Imported, Reading, chosen_target, derived_echelons
from scm.model import Input, Participant, Rule, SupplyChain
from scm.model.participant import certainly
from scm.model.tables import as_array, as_table, rule_array, tidy
from scm.text import listing, quoted

# These formats allow only plain identifiers. The real names travel in a property with this key.
PROPERTY = "ripple_names"
WIDEST_TABLE = 4096
KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete", "default", "table"}


@dataclass(frozen=True)
class Variable:
    """`values` lists the rows, with the last parent changing fastest. `names` is the real name, then the states'."""

    id: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    values: Floats
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class BayesNet:
    """`names` is the chain's name and its target's, where the file has them."""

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


def to_chain(net: BayesNet, name: str, reading: Reading) -> Imported:
    if not 0 < len(net.variables) <= limits.PARTICIPANTS:
        raise InputError(f"The file has {len(net.variables):,} nodes, and needs from 1 to {limits.PARTICIPANTS:,}.")
    # A node that was edited elsewhere since it was exported goes by its identifiers.
    labels = {v.id: v.names if len(v.names) == 1 + len(v.states) else (v.id, *v.states) for v in net.variables}
    suppliers = {labels[v.id][0]: [labels[parent][0] for parent in v.parents] for v in net.variables}
    echelons = derived_echelons(suppliers)
    participants = []
    for variable in net.variables:
        who, *states = labels[variable.id]
        table = as_table(suppliers[who], variable.values.reshape(-1, len(states)))
        participants.append(Participant(who, echelons[who], tuple(states), table))
    name, target = net.names if len(net.names) == 2 and net.names[1] in suppliers else (name, None)
    chain = SupplyChain(name, chosen_target(suppliers, reading.target or target), tuple(participants))
    notes = (
        "Risk is the chance of the target's last state. Reorder its states if that is not the worst (--worst).",
        "The file holds no costs, so nothing can be bought until you fill them in.",
    )
    return Imported(chain, notes)


def from_chain(chain: SupplyChain) -> tuple[BayesNet, tuple[str, ...]]:
    """The network, and what it cannot carry."""
    plain = []
    split = []
    taken = set(chain.by_name)
    for p in chain.downstream_order:
        if isinstance(p.behaviour, Rule):
            parts = list(_narrow_rules(p.name, p.behaviour, taken))
            if len(parts) > 1:
                split.append(p.name)
            for name, rule in parts:
                inputs = [(needed.sources, needed.impact) for needed in rule.inputs]
                values = tidy(rule_array(np.array(rule.own) / sum(rule.own), rule.suppliers, inputs))
                plain.append(Variable(name, p.states, rule.suppliers, values))
        else:
            plain.append(Variable(p.name, p.states, p.suppliers, as_array(chain, p)))
    ids = _identifiers(variable.id for variable in plain)
    variables = tuple(
        Variable(
            ids[v.id],
            tuple(_identifiers(v.states).values()),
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
    if split:
        notes.append(f"Helper nodes were added for {listing(split)}, with too many suppliers for one table.")
    return BayesNet(variables, (chain.name, chain.target)), tuple(notes)


def _narrow_rules(name: str, rule: Rule, taken: set[str]) -> Iterator[tuple[str, Rule]]:
    """Rules with small tables that together act as this one, which comes last."""
    size = len(rule.own)
    most = max(2, int(np.log(WIDEST_TABLE) / np.log(size)) - 1)
    helpers: list[tuple[str, Rule]] = []

    def helper(inputs: Sequence[Input]) -> str:
        part = next(label for n in range(len(helpers) + 1, 10**9) if (label := f"{name} part {n}") not in taken)
        taken.add(part)
        helpers.append((part, Rule(certainly(0, size), tuple(inputs))))
        return part

    inputs = list(rule.inputs)
    if len(rule.suppliers) > most:
        for index, needed in enumerate(inputs):
            sources = needed.sources
            while len(sources) > 1:
                sources = (*sources[most:], helper([Input(sources[:most])]))
            inputs[index] = replace(needed, sources=sources)
        while len(inputs) > most:
            inputs = [*inputs[most:], Input((helper(inputs[:most]),))]
    yield from helpers
    yield name, Rule(rule.own, tuple(inputs))


def _identifiers(names: Iterable[str]) -> Mapping[str, str]:
    found: dict[str, str] = {}
    used = Counter(KEYWORDS)
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = re.sub(r"\W+", "_", plain).strip("_")
        identifier = stem = stem if stem[:1].isalpha() else f"n{stem}"
        while used[identifier.lower()]:
            used[stem.lower()] += 1
            identifier = f"{stem}_{used[stem.lower()]}"
        used[identifier.lower()] += 1
        found[name] = identifier
    return found
