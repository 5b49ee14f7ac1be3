"""Writing a supplier list. It is refused where the list would have another risk than the model."""

import re
from collections.abc import Iterator

from scm.errors import InputError
from scm.formats.cells import delimited
from scm.formats.cells.numbers import unambiguous
from scm.formats.cells.periods import period_in
from scm.formats.left_out import left_out
from scm.formats.lists.choices import plain
from scm.formats.lists.header.columns import AS_TARGET, COLUMNS, EXPORTED_SHARE, FURTHER, LOSS
from scm.formats.lists.supplier_list import input_labels
from scm.formats.reading import Exported
from scm.model import Rule, SupplyChain
from scm.text import listing

FURTHER_HEADINGS = "".join(f"(,{re.escape(heading)})?" for heading in (*FURTHER, EXPORTED_SHARE)).encode()
HEADER = re.compile(
    re.escape(delimited.write([COLUMNS]).rstrip()) + FURTHER_HEADINGS + rb"(,Loss( per [\w ]+)?( \(as target\))?)?\r\n"
)


def has_its_header(content: bytes) -> bool:
    return bool(HEADER.match(content))


def write(chain: SupplyChain) -> Exported:
    rules = {p.name: p.behaviour for p in chain.participants if isinstance(p.behaviour, Rule) and len(p.states) == 2}
    ends = [name for name in chain.by_name if not chain.customers[name]]
    if problems := [f"{problem} Use .xlsx." for problem in _obstacles(chain, set(rules), set(ends))]:
        raise InputError(*problems)
    links: dict[str, list[list[object]]] = {name: [] for name in chain.by_name}
    has_shares = any(needed.shares for rule in rules.values() for needed in rule.inputs)
    for customer, rule in rules.items():
        for needed, label in zip(rule.inputs, input_labels(rule), strict=True):
            for source in needed.sources:
                share = needed.shares.get(source, 0) if needed.shares else None
                links[source].append([customer, label, needed.impact, *[share] * has_shares])
    has_period = bool(chain.greatest_loss and chain.period) and period_in(f"per {chain.period}") == chain.period
    loss_heading = f"{LOSS} per {chain.period}" if has_period else LOSS
    if chain.greatest_loss and any(chain.customers[name] for name in chain.targets):
        loss_heading += f" {AS_TARGET}"
    further = {heading: field for heading, field in FURTHER.items() if any(map(field.is_set, chain.participants))}
    rows: list[list[object]] = [
        [*COLUMNS, *further, *[EXPORTED_SHARE] * has_shares, *[loss_heading] * bool(chain.greatest_loss)]
    ]
    for p in chain.participants:
        cost = unambiguous(p.costs[p.states[0]]) if p.states[0] in p.costs else None
        figures = [rules[p.name].own[-1], cost, p.echelon]
        figures += [unambiguous(getattr(p, field.name)) if field.is_set(p) else None for field in further.values()]
        # A loss of 0 says that one who supplies nobody is no target.
        loss = [unambiguous(p.loss.get(p.states[-1], 0)) if p.loss or not links[p.name] else None]
        rows += [
            [p.name, *link[:3], *figures, *link[3:], *loss * bool(chain.greatest_loss)]
            for link in links[p.name] or [[None] * (3 + has_shares)]
        ]
    notes = [
        "A supplier list does not carry the description, currency, scenarios, or the names of states and echelons, "
        "nor any cost but that of the first state.",
        *left_out(chain, carried={"losses", "targets", *["period"] * has_period, *(f.name for f in further.values())}),
    ]
    if not chain.greatest_loss and set(ends) != set(chain.targets):
        notes.append(
            f"The list does not say that the target is {chain.target}, and would open with {listing(ends, 12)}. "
            "Choose the target when you open it."
        )
    return Exported(delimited.write(rows), tuple(notes))


def _obstacles(chain: SupplyChain, ruled: set[str], ends: set[str]) -> Iterator[str]:
    if chain.timed:
        yield "An exported supplier list has no outages or stocks."
        return
    if unfit := [name for name in chain.by_name if name not in ruled]:
        yield f"A supplier list can describe only rules with two states, which {listing(unfit)} lack."
    if len(set(map(plain, chain.by_name))) < len(chain.by_name):
        yield "A supplier list cannot keep apart names that differ only in letter case or spacing."
    if chain.hazards:
        hazards = listing(list(chain.hazard_by_name))
        yield f"A supplier list has no hazards, and the risk would change without {hazards}."
    if closed := [measure.opens for measure in chain.measures if measure.opens]:
        yield f"A supplier list cannot mark {listing(closed)} as not yet brought in, so the risk would change."
    if losing := [p.name for p in chain.participants if p.loss.get(p.states[0])]:
        yield f"A supplier list has no loss for the first state, as there is for {listing(losing)}."
    if chain.further_targets and not chain.greatest_loss and ends != set(chain.targets):
        differing = listing(sorted(ends.symmetric_difference(chain.targets)))
        yield f"Without losses, a supplier list's targets are those who supply nobody. That is wrong for {differing}."
