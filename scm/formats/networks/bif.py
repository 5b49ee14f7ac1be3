"""The Bayesian Interchange Format, BIF."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.errors import InputError
from scm.formats.networks.bayes_net import PROPERTY, BayesNet, Variable, check_implied, numbers, packed, unpacked
from scm.model.tables import check_table_size
from scm.text import quoted

TOKEN = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"[^"\n]*"|[{}()\[\];|,\n]|(?:[^\s{}()\[\];|,"/]|/(?![/*]))+', re.DOTALL)
BRACKETS = {"(", ")", "[", "]", "{", "}", "|", ","}


@dataclass
class _Block:
    """A heading, and the statements between its braces."""

    line: int
    heading: list[str]
    statements: list[list[str]] = field(default_factory=list)

    @property
    def names(self) -> tuple[str, ...]:
        return next((unpacked(words[-1]) for words in self.statements if words[:2] == ["property", PROPERTY]), ())


def read(text: str) -> BayesNet:
    names: tuple[str, ...] = ()
    kinds: dict[str, dict[str, _Block]] = {"variable": {}, "probability": {}}
    for block in _blocks(text):
        kind, *words = _bare(block.heading) or [""]
        if kind.lower() == "network":
            names = block.names
        elif kind.lower() not in kinds or not words:
            raise InputError(
                f"Line {block.line}: {quoted(' '.join(block.heading))} is not a network, variable or probability."
            )
        elif kind.lower() == "variable" and len(words) > 1:
            raise InputError(
                f"Line {block.line}: the name {quoted(' '.join(words))} has a space. Put it in quotation marks."
            )
        elif kinds[kind.lower()].setdefault(words[0], block) is not block:
            raise InputError(f"Line {block.line}: this is a second {kind} block for {words[0]}.")
        if len(kinds["variable"]) > limits.PARTICIPANTS:
            raise InputError(f"The file has more than {limits.PARTICIPANTS:,} nodes, which is the limit.")
    states = {name: _states(name, block) for name, block in kinds["variable"].items()}
    problems = [f"{name}: it has no probability block." for name in states if name not in kinds["probability"]]
    check_implied(
        math.prod(len(states.get(name, ())) for name in _bare(block.heading)[1:99])
        for block in kinds["probability"].values()
        if any(words[0].lower() == "default" for words in block.statements)
    )
    variables = []
    for name, block in kinds["probability"].items():
        parents = tuple(_bare(block.heading)[2:])
        try:
            values = _table(name, parents, block, states)
            variables.append(Variable(name, states[name], parents, values, kinds["variable"][name].names))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return BayesNet(tuple(variables), names)


def _blocks(text: str) -> Iterator[_Block]:
    line, depth, words, block = 1, 0, list[str](), None
    for match in TOKEN.finditer(text):
        token = match[0]
        if token.startswith(("\n", "//", "/*")):
            line += token.count("\n")
        elif block is None and token == "{":
            block, words, depth = _Block(line, words), [], 0
        elif block and depth == 0 and token in ("}", ";"):
            block.statements += [words] if words else []
            words = []
            if token == "}":
                yield block
                block = None
        elif token != "," or depth or (words[:1] == ["("] and ")" not in words[:99]):
            # Commas are kept only between states, where they tell "very late" from two.
            depth += (token == "{") - (token == "}")
            words.append(token)
    if block or words:
        raise InputError(
            f"Line {block.line if block else line}: the file ends in the middle of a block, or is not BIF."
        )


def _bare(words: list[str]) -> list[str]:
    return [word.strip('"') for word in words if word not in BRACKETS]


def _items(words: list[str], count: int) -> list[str]:
    """Names set apart by spaces or commas. If that gives too many, the spaces are inside the names."""
    if len(_bare(words)) <= count or (count > 1 and "," not in words):
        return _bare(words)
    return [" ".join(_bare(list(group))) for comma, group in itertools.groupby(words, ",".__eq__) if not comma]


def _states(name: str, block: _Block) -> tuple[str, ...]:
    words = next((words for words in block.statements if words[0].lower() == "type"), [])
    kind, count = [*_bare(words)[1:3], "", ""][:2]
    if kind.lower() != "discrete":
        raise InputError(f"Line {block.line}: {name} is not a discrete variable, and only those are supported.")
    declared = int(count) if re.fullmatch("[0-9]{1,9}", count) and count in words else 0
    states = _items(words[words.index(count) + 1 :], declared) if declared else []
    if len(states) != declared or declared < 2:
        raise InputError(
            f"Line {block.line}: {name} must list as many states as it declares, and two at least. "
            "If a state has a space in its name, put commas between the states."
        )
    return tuple(states)


def _table(name: str, parents: tuple[str, ...], block: _Block, states: Mapping[str, tuple[str, ...]]) -> Floats:
    place = f"Line {block.line}, {name}"
    if unknown := [node for node in (name, *parents) if node not in states]:
        raise InputError(*(f"{place}: {quoted(node)} is not a variable." for node in unknown))
    size = len(states[name])
    check_table_size(name, size * math.prod(len(states[parent]) for parent in parents))
    labels = list(itertools.product(*(states[parent] for parent in parents)))
    rows: dict[tuple[str, ...] | None, Floats] = {}
    for words in block.statements:
        kind = words[0].lower()
        if kind == "table":
            values = numbers(place, words[1:])
            if len(values) != size * len(labels):
                raise InputError(f"{place}: the table has {len(values):,} entries, and needs {size * len(labels):,}.")
            # In this form the node's own state changes slowest.
            rows.update(zip(labels, values.reshape(size, -1).T, strict=True))
        elif kind == "default" or (kind == "(" and ")" in words):
            end = words.index(")") if kind == "(" else 0
            label = tuple(_items(words[:end], len(parents))) if kind == "(" else None
            if label in rows or len(words) - end - 1 != size:
                row = f"({', '.join(label)})" if label is not None else kind
                raise InputError(f"{place}: the row {row} must come once, with {size} entries.")
            rows[label] = numbers(place, words[end + 1 :])
        elif kind != "property":
            raise InputError(f"{place}: {quoted(words[0])} is not supported in a probability block.")
    for label in rows.keys() - {None, *labels}:
        raise InputError(f"{place}: the row ({', '.join(label or ())}) does not match its parents' states.")
    for label in (label for label in labels if label not in rows and None not in rows):
        raise InputError(f"{place}: the row ({', '.join(label)}) is missing.")
    return np.array([rows[label if label in rows else None] for label in labels])


def write(net: BayesNet) -> str:
    states = {variable.id: variable.states for variable in net.variables}
    lines = ["network RipplePlanner {", f"  property {PROPERTY} = {packed(net.names)} ;", "}"]
    for v in net.variables:
        lines += [f"variable {v.id} {{", f"  type discrete [ {len(v.states)} ] {{ {', '.join(v.states)} }};"]
        lines += [f"  property {PROPERTY} = {packed(v.names)} ;", "}"]
    for v in net.variables:
        lines.append(f"probability ( {' | '.join(filter(None, [v.id, ', '.join(v.parents)]))} ) {{")
        labels = itertools.product(*(states[parent] for parent in v.parents))
        for label, row in zip(labels, v.values.reshape(-1, len(v.states)).tolist(), strict=True):
            start = f"({', '.join(label)})" if label else "table"
            lines.append(f"  {start} {', '.join(map(str, row))};")
        lines.append("}")
    return "\n".join([*lines, ""])
