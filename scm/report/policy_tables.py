"""A model's measures, hazards, losses and notes as tables, so that a reader can check what an answer rests on."""

from scm.model import SupplyChain
from scm.model.outages import Outages
from scm.narrative.measures import description, effect_text, ready_text
from scm.narrative.quantities import Money, Risk
from scm.narrative.tables import Entry, ResultTable
from scm.text import days_text, listing, percent, rate_text

MOST_HITS = 30


def policy_tables(chain: SupplyChain) -> dict[str, ResultTable]:
    """Those that the model has anything for, by title."""
    tables = {"Measures": _measures, "Hazards": _hazards, "Losses": _losses, "Notes": _notes}
    return {title: table for title, make in tables.items() if (table := make(chain)).rows}


def _measures(chain: SupplyChain) -> ResultTable:
    costs = ["Up front", "Each year", "Whole-life cost"] if chain.has_yearly_costs else ["Cost"]
    has_build_times = any(measure.ready_months for measure in chain.measures)
    rows: list[list[Entry]] = [
        [
            measure.name,
            level.name if len(measure.levels) > 1 else "",
            *(
                Money(level.cost, chain.money.exactly),
                Money(level.yearly or 0, chain.money.exactly),
                Money(level.price(chain.annuity), chain.money),
            )[: len(costs)],
            *([ready_text(measure)] if has_build_times else []),
            description(chain, measure),
            effect_text(chain, measure, level),
        ]
        for measure in chain.measures
        for level in measure.levels
    ]
    return ResultTable(
        ["Measure", "Level", *costs, *(["Ready"] if has_build_times else []), "What it is", "Effect on its own"], rows
    )


def _hazards(chain: SupplyChain) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            h.name,
            _outages_text(h.outages) if h.outages else Risk(h.probability),
            listing([f"{name} ({percent(p)})" for name, p in h.hits.items()], MOST_HITS),
        ]
        for h in chain.hazards
    ]
    return ResultTable(["Hazard", chain.objective.words.hazard_given, "Hits (chance, if it strikes)"], rows)


def _outages_text(outages: Outages) -> str:
    depth = f", taking {percent(outages.depth)} of output" if outages.depth < 1 else ""
    return f"{rate_text(outages.rate)}, for {days_text(outages.length)}{depth}"


def _losses(chain: SupplyChain) -> ResultTable:
    targets = sorted(map(chain.__getitem__, chain.targets), key=lambda p: -chain.target_weights[p.name][-1])
    daily: list[list[Entry]] = [[p.name, Money(p.daily_loss, chain.money.exactly)] for p in targets if p.daily_loss]
    if daily:
        return ResultTable(["Target", "Loss a day"], daily)
    rows: list[list[Entry]] = [
        [p.name, state, Money(amount, chain.money.exactly)]
        for p in targets
        for state, amount in p.loss.items()
        if amount
    ]
    return ResultTable(["Target", "If it is", f"Loss {chain.objective.unit.per_period}".strip()], rows)


def _notes(chain: SupplyChain) -> ResultTable:
    rows = [[name, item.note] for name, item in chain.names.items() if item.note]
    return ResultTable(["About", "Note"], rows)
