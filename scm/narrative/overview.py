"""A model's own figures in a table, for checking that it says what was meant."""

from collections.abc import Callable
from functools import partial

from scm.currency import money
from scm.model import Input, Participant, Rule, SupplyChain
from scm.model.fields import Field, field_named, plain_fields
from scm.model.kinds import LENGTH, RATE
from scm.narrative.net_benefit import period_text
from scm.narrative.tables import ResultTable
from scm.text import about_rate, counted, days_text, listing, per, percent, quoted


def model_table(chain: SupplyChain, most: int, brief: bool = False) -> ResultTable:
    """The participants nearest the target, upstream first. `brief` leaves out hazards, losses and unused costs."""
    openers = {measure.opens: measure.name for measure in chain.measures if not measure.customers}

    def own_chance(p: Participant) -> str:
        own = p.behaviour.own if isinstance(p.behaviour, Rule) else p.behaviour.rows[0]
        return f"{percent(own[-1])} {p.states[-1]}"

    def depends(p: Participant) -> str:
        if isinstance(p.behaviour, Rule):
            needs = [input_text(chain, needed) for needed in p.behaviour.inputs]
            return "; ".join(needs if len(needs) <= 8 else [*needs[:8], f"{len(needs) - 8} more"])
        return f"{listing(p.suppliers)} (a table of {counted(len(p.behaviour.rows), 'row')})" if p.suppliers else ""

    def costs(p: Participant) -> str:
        prices = "; ".join(f"{money(cost, chain.currency)} {state}" for state, cost in chain.for_sale(p.name).items())
        unpriced = "no cost of its own" if chain.measures else "cannot be funded"
        return prices or (f"brought in by {openers[p.name]}" if p.name in openers else unpriced)

    columns: dict[str, Callable[[Participant], str]] = {
        "Participant": lambda p: p.name,
        **({"Own chance": own_chance} if field_named(Rule, "own").belongs_in(chain) else {}),
        "Depends on": depends,
        **({"Cost to protect": costs} if not brief or any(p.costs for p in chain.participants) else {}),
        **_further_columns(chain, brief),
    }
    return ResultTable.of({title: list(map(of, chain.downstream_order[-most:])) for title, of in columns.items()})


def input_text(chain: SupplyChain, needed: Input, most: int = 5) -> str:
    """As in "70% from East and 30% from West, or else Reserve (30 days of stock)"."""
    shares = listing(
        [f"{percent(share)} from {_with_terms(needed, name)}" for name, share in needed.shares.items()], most
    )
    others = listing([_with_terms(needed, name) for name in needed.sources if name not in needed.shares], most, "or")
    figures = [f"{days_text(needed.stock)} of stock"] if needed.stock else []
    figures += [f"impact {percent(needed.impact)}"] if needed.impact < 1 or not chain.objective.in_days else []
    return ", or else ".join(filter(None, [shares, others])) + (f" ({', '.join(figures)})" if figures else "")


def _with_terms(needed: Input, source: str) -> str:
    if source not in needed.spare and source not in needed.delays:
        return source
    _, spare, delay = needed.terms_of(source)
    more = " more" if source in needed.shares else ""
    return f"{source} (up to {percent(spare)}{more}{f' after {days_text(delay, 4)}' if delay else ''})"


def _further_columns(chain: SupplyChain, brief: bool) -> dict[str, Callable[[Participant], str]]:
    """Only those that this model has a use for."""

    def hits(p: Participant) -> str:
        return listing([f"{h.name} ({percent(h.hits[p.name])})" for h in chain.hazards_on.get(p.name, ())])

    def losses(p: Participant) -> str:
        if p.daily_loss:
            return f"{money(p.daily_loss, chain.currency)} a day"
        return "; ".join(f"{money(amount, chain.currency)} {state}" for state, amount in p.loss.items() if amount)

    columns: list[tuple[str, Callable[[Participant], str], object]] = [
        *(
            (field.label.capitalize(), partial(_shown, chain, field), any(map(field.is_set, chain.participants)))
            for field in plain_fields(Participant)
            if field.box and field.name != "note"  # The notes have a table of their own.
        ),
        ("Hit by", hits, chain.hazards and not brief),
        ("Loss", losses, chain.greatest_loss and not brief),
    ]
    return {title: of for title, of, used in columns if used}


def _shown(chain: SupplyChain, field: Field, participant: Participant) -> str:
    if not field.is_set(participant):
        return ""
    value = getattr(participant, field.name)
    return (
        about_rate(value)
        if field.kind is RATE
        else days_text(value, 4)
        if field.kind is LENGTH
        else field.kind.show(value, chain.currency)
    )


def summary_text(chain: SupplyChain) -> str:
    links = sum(len(p.suppliers) for p in chain.participants)
    for_sale = sum(bool(chain.for_sale(name)) for name in chain.by_name)
    size = [
        counted(len(chain.participants), "participant"),
        counted(links, "link"),
        counted(chain.echelon_count, "echelon"),
    ]
    if chain.hazards:
        size.append(counted(len(chain.hazards), "hazard"))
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
    if chain.years:
        return period_text(chain)
    period = f": {per(chain.period)}" if chain.period else ""
    return f"Costs, losses and chances must all cover the same period{period}. Spread a one-off cost over its lifetime."


def policy_remarks(chain: SupplyChain, name: str) -> list[str]:
    """What bears on a participant besides its own figures."""
    openers = [measure for measure in chain.measures if measure.opens == name]
    guards = [quoted(measure.name) for measure in chain.measures if name in measure.protects]
    hazards = [hazard.name for hazard in chain.hazards_on.get(name, ())]
    remarks: list[tuple[object, str]] = [
        (chain.further_targets and name in chain.target_weights, "It is a target."),
        *(
            (True, f"It supplies {listing(m.customers) or 'others'} only once {quoted(m.name)} is funded.")
            for m in openers
        ),
        (hazards, f"It can be hit by {listing(hazards)}."),
        (guards, f"It can be helped by {listing(guards)}."),
    ]
    return [remark for applies, remark in remarks if applies]
