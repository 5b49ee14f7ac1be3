"""A model's measures, hazards, losses and sources as tables, so that a reader can check what an answer rests on."""

from scm.model import SupplyChain
from scm.narrative.measures import description, effect_text
from scm.narrative.quantities import Money, Risk
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing, per, percent

MOST_HITS = 30


def policy_tables(chain: SupplyChain) -> dict[str, ResultTable]:
    """Those that the model has anything for, by title."""
    tables = {"Measures": _measures, "Hazards": _hazards, "Losses": _losses, "Sources": _sources}
    return {title: table for title, make in tables.items() if (table := make(chain)).rows}


def _measures(chain: SupplyChain) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            measure.name,
            level.name if len(measure.levels) > 1 else "",
            Money(level.cost, chain.currency),
            description(chain, measure),
            effect_text(chain, measure, level),
        ]
        for measure in chain.measures
        for level in measure.levels
    ]
    return ResultTable(["Measure", "Level", "Cost", "What it is", "Effect on its own"], rows)


def _hazards(chain: SupplyChain) -> ResultTable:
    rows: list[list[Entry]] = [
        [h.name, Risk(h.probability), listing([f"{name} ({percent(p)})" for name, p in h.hits.items()], MOST_HITS)]
        for h in chain.hazards
    ]
    return ResultTable(["Hazard", "Chance", "Hits (chance, if it strikes)"], rows)


def _losses(chain: SupplyChain) -> ResultTable:
    targets = sorted(map(chain.__getitem__, chain.targets), key=lambda p: -max(p.loss.values(), default=0))
    rows: list[list[Entry]] = [
        [p.name, state, Money(amount, chain.currency)] for p in targets for state, amount in p.loss.items() if amount
    ]
    return ResultTable(["Target", "If it is", f"Loss {per(chain.period)}".strip()], rows)


def _sources(chain: SupplyChain) -> ResultTable:
    rows = [[name, item.note] for name, item in chain.names.items() if item.note]
    return ResultTable(["Figures of", "Where they come from"], rows)
