"""Loops between firms, which a chain cannot have, and the links that are dropped to break them."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from scm.formats.lists.choices import Context, plain
from scm.formats.lists.header.columns import CUSTOMER
from scm.formats.lists.survey import Question
from scm.formats.lists.values.link import Link
from scm.messages import Message
from scm.text import listing

MOST_ASKED, MOST_STEPS = 100, 30
# A supplier and its customer.
Pair = tuple[str, str]


def without_loops(links: Sequence[Link], names: Mapping[str, str], context: Context) -> tuple[list[Link], str]:
    """The links that stay, and a sentence on those that were dropped. Each loop that is left becomes a question."""
    choices, pairs = context.choices, {(link.supplier, link.customer): link for link in links}
    dropped: dict[Pair, None] = {}
    for written, entry in choices.dropped.items():
        supplier, customer = (plain(choices.spelling(context.aliases.get(name, name))) for name in written)
        if (supplier, customer) in pairs:
            dropped[supplier, customer] = None
            choices.used.add(("drop_links", entry))
    suppliers: dict[str, list[str]] = {name: [] for name in names}
    for supplier, customer in (pair for pair in pairs if pair not in dropped):
        suppliers[customer].append(supplier)
    for count, loop in enumerate(_loops(suppliers)):
        dropped[loop[0]] = None
        if count < MOST_ASKED:
            context.questions.append(_question(loop, pairs[loop[0]], names))
    if not dropped:
        return list(links), ""
    gone = listing([f"from {names[supplier]} to {names[customer]}" for supplier, customer in dropped], MOST_ASKED)
    sentence = f"The link{'s' * (len(dropped) > 1)} {gone} {'were' if len(dropped) > 1 else 'was'} dropped on import."
    return [link for link in links if (link.supplier, link.customer) not in dropped], sentence


def _loops(suppliers: Mapping[str, Sequence[str]]) -> Iterator[list[Pair]]:
    """Find the loops. Each lists its closing link first, since all firms still reach an end without that link."""
    supplying = {supplier for found in suppliers.values() for supplier in found}
    done = set[str]()
    for start in sorted(suppliers, key=lambda name: (name in supplying, -len(suppliers[name]))):
        if start in done:
            continue
        path, depth, waiting = [start], {start: 0}, [iter(suppliers[start])]
        while path:
            supplier = next(waiting[-1], None)
            if supplier is None:
                done.add(path[-1])
                del depth[path.pop()], waiting[-1]
            elif supplier in depth:
                downstream = reversed(path[max(depth[supplier], len(path) - MOST_STEPS) :])
                yield list(itertools.pairwise([supplier, *downstream]))
            elif supplier not in done:
                depth[supplier] = len(path)
                path.append(supplier)
                waiting.append(iter(suppliers[supplier]))


def _question(loop: Sequence[Pair], link: Link, names: Mapping[str, str]) -> Question:
    steps = [names[supplier] for supplier, _ in loop]
    circle = " → ".join([*steps, *["…"] * (loop[-1][1] != loop[0][0]), steps[0]])
    options = tuple(f"{names[supplier]} → {names[customer]}" for supplier, customer in loop)
    entries = tuple((f"{names[supplier]}={names[customer]}",) for supplier, customer in loop)
    place, text = link.row[CUSTOMER].place, f"The links form a cycle: {circle}. Which link should be dropped?"
    details = (Message(f"the link {options[0]} closes a loop.", place),)
    return Question("loop", text, True, "one", options[:1], "drop_links", "", options, entries, details)
