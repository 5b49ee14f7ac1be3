"""GeNIe's XDSL."""

import math
import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, ParseError, SubElement, indent, tostring
from xml.parsers.expat import ExpatError

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.errors import InputError
from scm.formats.networks.bayes_net import (
    PROPERTY,
    BayesNet,
    Variable,
    check_implied,
    numbers,
    packed,
    rescaled,
    unpacked,
)
from scm.formats.xml_stream import CHUNK, whole
from scm.model.tables import check_table_size, tidy
from scm.text import quoted
from scm.tolerances import ROW_SUM

SUPPORTED = ("cpt", "deterministic", "noisymax")


def read(text: str) -> BayesNet:
    if sum(text.count(f"<{kind} ") for kind in SUPPORTED) > limits.PARTICIPANTS:
        raise InputError(f"The file has more than {limits.PARTICIPANTS:,} nodes, which is the limit.")
    root = _parse(text)
    nodes = [node for group in root.findall("nodes") for node in group]
    problems = [
        f'The node {quoted(node.get("id", ""))} is of the kind "{node.tag}". Only {", ".join(SUPPORTED)} are supported.'
        for node in nodes
        if node.tag not in SUPPORTED
    ]
    problems += [
        f"The node {quoted(node.get('id', ''))} changes over time, which is not supported."
        for node in [*(n for n in nodes if n.get("dynamic")), *root.findall("dynamic/*")]
    ]
    if problems:
        raise InputError(*dict.fromkeys(problems))
    states = {node.get("id", ""): tuple(state.get("id", "") for state in node.findall("state")) for node in nodes}
    check_implied(
        math.prod(
            len(states.get(name, ())) for name in [node.get("id", ""), *node.findtext("parents", "").split()[:99]]
        )
        for node in nodes
        if node.tag != "cpt"
    )
    captions = {drawn.get("id"): drawn.findtext("name") for drawn in root.iterfind("extensions/genie//node")}
    variables = []
    for node in nodes[: limits.PARTICIPANTS + 1]:
        try:
            variables.append(_variable(node, states, captions.get(node.get("id"))))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return BayesNet(tuple(variables), _names(root, "properties/property"))


def _parse(text: str) -> Element:
    try:
        text = re.sub(r"^\s*<\?xml.*?\?>", "", text, count=1)
        root = whole(text[start : start + CHUNK] for start in range(0, len(text), CHUNK))
    except (ParseError, ExpatError, UnicodeError) as error:
        raise InputError(f"This is not valid XML: {error}.") from None
    level = [root]
    for _ in range(limits.NESTING):
        level = [child for element in level for child in element]
    if level:
        raise InputError(f"The file is nested more than {limits.NESTING} levels deep, so it is not a model.")
    if root.tag != "smile":
        raise InputError(f'This is not a GeNIe file: it starts with {quoted(root.tag)}, not "smile".')
    return root


def _names(element: Element, path: str) -> tuple[str, ...]:
    return unpacked(element.findtext(f"{path}[@id='{PROPERTY}']"))


def _variable(node: Element, states: Mapping[str, tuple[str, ...]], caption: str | None) -> Variable:
    name, parents = node.get("id", ""), tuple(node.findtext("parents", "").split())
    if unknown := [parent for parent in parents if parent not in states]:
        raise InputError(*(f"{name}: its parent {quoted(parent)} is not a node." for parent in unknown))
    own, sizes = states[name], [len(states[parent]) for parent in parents]
    if min([len(own), *sizes]) < 2:
        raise InputError(f"{name}: it or one of its parents has fewer than two states.")
    check_table_size(name, len(own) * math.prod(sizes))

    def words(tag: str, count: int) -> list[str]:
        found = node.findtext(tag, "").split()
        if len(found) != count:
            raise InputError(f"{name}: <{tag}> has {len(found):,} entries, and needs {count:,}.")
        return found

    rounded = None
    if node.tag == "cpt":
        values = numbers(name, words("probabilities", len(own) * math.prod(sizes)))
    elif node.tag == "deterministic":
        results = words("resultingstates", math.prod(sizes))
        if strange := set(results) - set(own):
            raise InputError(f"{name}: the result {quoted(min(strange))} is not one of its states.")
        values = np.eye(len(own))[[own.index(result) for result in results]]
    else:
        parameters = numbers(name, words("parameters", (sum(sizes) + 1) * len(own))).reshape(-1, len(own))
        parameters, rounded = rescaled(parameters)
        values = _noisy_max(name, sizes, numbers(name, words("strengths", sum(sizes))), parameters)
    return Variable(name, own, parents, values, _names(node, "property"), caption, rounded)


def _noisy_max(name: str, sizes: list[int], strengths: Floats, parameters: Floats) -> Floats:
    """Each parent, and the leak in the last row, proposes a state, and the earliest wins.

    A parent's rows come in the order in which `strengths` lists its states.
    """
    if not ((parameters >= 0).all() and np.allclose(parameters.sum(axis=1), 1, rtol=0, atol=ROW_SUM)):
        raise InputError(f"{name}: each group of <parameters> must be probabilities that add up to 1.")
    at_least = np.cumsum(parameters[:, ::-1], axis=1)[:, ::-1] / parameters.sum(axis=1, keepdims=True)
    table, start = at_least[-1], 0
    for size in sizes:
        order = strengths[start : start + size]
        if sorted(order) != list(range(size)):
            raise InputError(f"{name}: <strengths> must list each state of each parent once.")
        table = table[..., None, :] * at_least[start : start + size][np.argsort(order)]
        start += size
    return tidy(-np.diff(table, append=0.0))


def write(net: BayesNet) -> str:
    root = Element("smile", version="1.0", id="RipplePlanner", numsamples="10000")
    SubElement(SubElement(root, "properties"), "property", id=PROPERTY).text = packed(net.names)
    nodes = SubElement(root, "nodes")
    drawing = SubElement(
        SubElement(root, "extensions"), "genie", version="1.0", app="Ripple Planner", name=net.names[0]
    )
    depth: dict[str, int] = {}
    filled: dict[int, int] = {}
    for variable in net.variables:
        node = SubElement(nodes, "cpt", id=variable.id)
        for state in variable.states:
            SubElement(node, "state", id=state)
        if variable.parents:
            SubElement(node, "parents").text = " ".join(variable.parents)
        SubElement(node, "probabilities").text = " ".join(map(str, variable.values.ravel().tolist()))
        SubElement(node, "property", id=PROPERTY).text = packed(variable.names)
        column = depth[variable.id] = 1 + max((depth[parent] for parent in variable.parents), default=-1)
        row = filled[column] = filled.get(column, -1) + 1
        drawn, left, top = SubElement(drawing, "node", id=variable.id), 30 + 220 * column, 30 + 80 * row
        SubElement(drawn, "name").text = variable.names[0]
        SubElement(drawn, "interior", color="e5f6f7")
        SubElement(drawn, "outline", color="000080")
        SubElement(drawn, "font", color="000000", name="Arial", size="8")
        SubElement(drawn, "position").text = f"{left} {top} {left + 140} {top + 50}"
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
