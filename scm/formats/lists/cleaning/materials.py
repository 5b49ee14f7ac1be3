"""Lists whose tiers meet at materials: one row's supplier goes into chlorine, and another row supplies chlorine.

Read name by name, such a chain falls apart, and each material is an end product. So the material becomes a
participant with no failures of its own, which stands between its makers and their customers.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from scm.formats.cells.grid import MOST_NAMED, folded
from scm.formats.lists.choices import Context
from scm.formats.lists.header.columns import INPUT
from scm.formats.lists.values.inputs import suppliers_of
from scm.formats.lists.values.link import Link
from scm.model import Input
from scm.model.validation import cycle_problems
from scm.text import listing

MAKERS = "Makers"
Inputs = dict[str, tuple[Input, ...]]


def among(ends: Collection[str], links: Sequence[Link], names: Mapping[str, str], context: Context) -> set[str]:
    """Those that supply nobody, though another customer gets an input of their name."""
    supplied = {link.customer for link in links}
    bought = {name for link in links if (name := folded(link.row.text(INPUT))) != link.customer}
    return {key for key in bought & supplied if key in ends and not context.choices.keeps(names[key])}


def joined(
    inputs: Inputs, materials: Collection[str], names: Mapping[str, str], context: Context
) -> tuple[Inputs, Collection[str]]:
    """Each customer's inputs with the materials in the chain, and the materials that could be put there."""
    if not materials:
        return inputs, ()
    uses = defaultdict[str, list[tuple[str, Input]]](list)
    for customer, needs in inputs.items():
        for needed in needs:
            if (key := folded(needed.name)) in materials and key != customer:
                uses[key].append((customer, needed))
    # One participant cannot stand for a material that its customers get from different makers.
    fitting = {key: found for key, found in uses.items() if len({_makers(needed) for _, needed in found}) == 1}
    rewired = _rewired(inputs, fitting, names)
    if any(cycle_problems(suppliers_of(rewired, names))):
        fitting, rewired = {}, inputs
    for key in (key for key in names if key in materials and key not in fitting):
        reason = "An input has its name, but it could not be linked to those who get that input, so it supplies nobody."
        context.cells.doubts.append((key, reason))
    for key, found in fitting.items():
        _move_origins(key, found, context)
    if fitting:
        _tell([names[key] for key in fitting], context)
    return rewired, fitting.keys()


def _makers(needed: Input) -> frozenset[tuple[str, float | None]]:
    return frozenset((name, needed.shares.get(name)) for name in needed.sources)


def _rewired(inputs: Inputs, uses: Mapping[str, Sequence[tuple[str, Input]]], names: Mapping[str, str]) -> Inputs:
    """The impact and the stock stay with the customer, so that they also count for what the material is made from."""

    def through(customer: str, needed: Input) -> Input:
        if (key := folded(needed.name)) not in uses or key == customer:
            return needed
        return Input((names[key],), needed.impact, needed.name, stock=needed.stock)

    found = {customer: tuple(through(customer, needed) for needed in needs) for customer, needs in inputs.items()}
    for key, ((_, needed), *_) in uses.items():
        found[key] = (Input(needed.sources, name=MAKERS, shares=needed.shares), *found[key])
    return found


def _move_origins(material: str, uses: Sequence[tuple[str, Input]], context: Context) -> None:
    """An assumed share goes to the material with its maker, and an assumed impact is now that of the material."""
    for customer, needed in uses:
        makers = set(map(folded, needed.sources))
        for old in [origin for origin in context.assumed.get(customer, ()) if origin.of in makers]:
            origin = replace(old, owner=material) if old.key == "shares" else replace(old, of=material)
            if origin not in (known := context.assumed.setdefault(origin.owner, [])):
                known.append(origin)


def _tell(materials: Sequence[str], context: Context) -> None:
    text = (
        f"The tiers were joined at {listing(materials, MOST_NAMED)}. "
        "Each is a material that needs its makers and all that goes into it, and has no failures of its own."
    )
    asked = f"The tiers were joined at {listing(materials)}, as materials. Are these end products instead?"
    context.offer_to_keep(materials, text, asked, "Read them as end products", materials)
