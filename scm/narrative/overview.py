"""A model's own figures in a table, for checking that it says what was meant."""

from collections.abc import Callable
from functools import partial

from scm.model import Participant, Rule, SupplyChain
from scm.model.fields import Field, plain_fields
from scm.narrative.tables import Entry, ResultTable
from scm.text import counted, listing, money, per, percent, quoted


def model_table(chain: SupplyChain, most: int, brief: bool = False) -> ResultTable:
    """The participants nearest the target, upstream first. `brief` leaves out hazards, losses and unused costs."""
    openers = {measure.opens: measure.name for measure in chain.measures}
    further = _further_columns(chain, brief)
    priced = not brief or any(p.costs for p in chain.participants)
    rows: list[list[Entry]] = []
    for p in chain.downstream_order[-most:]:
        costs = "; ".join(f"{money(cost, chain.currency)} {state}" for state, cost in chain.for_sale(p.name).items())
        if isinstance(p.behaviour, Rule):
            needs = [f"{listing(needed.sources, 5, 'or')} ({percent(needed.impact)})" for needed in p.behaviour.inputs]
            shown = needs if len(needs) <= 8 else [*needs[:8], f"{len(needs) - 8} more"]
            own, depends = p.behaviour.own[-1], "; ".join(shown)
        else:
            table = f"{listing(p.suppliers)} (a table of {counted(len(p.behaviour.rows), 'row')})"
            own, depends = p.behaviour.rows[0][-1], table if p.suppliers else ""
        unpriced = "no cost of its own" if chain.measures else "cannot be funded"
        unsold = f"not open without {openers[p.name]}" if p.name in openers else unpriced
        rows.append(
            [
                p.name,
                f"{percent(own)} {p.states[-1]}",
                depends,
                *[costs or unsold] * priced,
                *(of(p) for of in further.values()),
            ]
        )
    header = [
        "Participant",
        "Own risk",
        "Depends on (chance that a disruption carries over)",
        *["Cost to protect"] * priced,
    ]
    return ResultTable([*header, *further], rows)


def _further_columns(chain: SupplyChain, brief: bool) -> dict[str, Callable[[Participant], str]]:
    """Only those that this model has a use for."""

    def hits(p: Participant) -> str:
        return listing([f"{h.name} ({percent(h.hits[p.name])})" for h in chain.hazards_on.get(p.name, ())])

    def losses(p: Participant) -> str:
        return "; ".join(f"{money(amount, chain.currency)} {state}" for state, amount in p.loss.items() if amount)

    columns: list[tuple[str, Callable[[Participant], str], object]] = [
        *(
            (field.title, partial(_shown, chain, field), any(map(field.is_set, chain.participants)))
            for field in plain_fields(Participant)
            if field.box and field.name != "note"  # The notes have a table of their own.
        ),
        ("Hit by", hits, chain.hazards and not brief),
        ("Loss", losses, chain.greatest_loss and not brief),
    ]
    return {title: of for title, of, used in columns if used}


def _shown(chain: SupplyChain, field: Field, participant: Participant) -> str:
    return field.kind.show(getattr(participant, field.name), chain.currency) if field.is_set(participant) else ""


def summary_text(chain: SupplyChain) -> str:
    links = sum(len(p.suppliers) for p in chain.participants)
    for_sale = sum(bool(chain.for_sale(name)) for name in chain.by_name)
    size = [
        counted(len(chain.participants), "participant"),
        counted(links, "link"),
        counted(chain.echelon_count, "echelon"),
    ]
    size += [counted(len(chain.hazards), "hazard")] * bool(chain.hazards)
    funded = f"{for_sale:,}" if for_sale else "None"
    if chain.measures or chain.hazards:
        counts = (len(chain.measures), "measure"), (for_sale, "participant")
        funded = listing([counted(number, noun) for number, noun in counts if number]) or "Nothing"
    return f"{listing(size)}. {funded} can be funded. {targets_text(chain)}"


def targets_text(chain: SupplyChain) -> str:
    if chain.further_targets:
        return f"The {len(chain.targets):,} targets are {listing(chain.targets, 5)}."
    return f"The target is {chain.target}."


def same_period_text(chain: SupplyChain) -> str:
    period = f": {per(chain.period)}" if chain.period else ""
    return f"Costs, losses and chances must all cover the same period{period}. Spread a one-off cost over its lifetime."


def policy_remarks(chain: SupplyChain, name: str) -> list[str]:
    """What bears on a participant besides its own figures."""
    openers = [quoted(measure.name) for measure in chain.measures if measure.opens == name]
    guards = [quoted(measure.name) for measure in chain.measures if measure.protects == name]
    hazards = [hazard.name for hazard in chain.hazards_on.get(name, ())]
    remarks = [
        (chain.further_targets and name in chain.target_weights, "It is a target."),
        (openers, f"It counts as {chain[name].states[-1]} until {listing(openers)} is funded."),
        (hazards, f"It can be hit by {listing(hazards)}."),
        (guards, f"It can be helped by {listing(guards)}."),
    ]
    return [remark for applies, remark in remarks if applies]
