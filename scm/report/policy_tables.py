"""A model's measures, hazards, losses and sources as tables, so that a reader can check what an answer rests on."""

from scm.analysis.figures import Entry, Figures, Money, Risk
from scm.analysis.measures import description, effect_text
from scm.model import SupplyChain
from scm.text import listing, per, percent

MOST_HITS = 30


def policy_tables(chain: SupplyChain) -> dict[str, Figures]:
    """Those that the model has anything for, by title."""
    tables = {"Measures": _measures, "Hazards": _hazards, "Losses": _losses, "Sources": _sources}
    return {title: figures for title, make in tables.items() if (figures := make(chain)).rows}


def _measures(chain: SupplyChain) -> Figures:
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
    return Figures(["Measure", "Level", "Cost", "What it is", "Effect on its own"], rows)


def _hazards(chain: SupplyChain) -> Figures:
    rows: list[list[Entry]] = [
        [h.name, Risk(h.probability), listing([f"{name} ({percent(p)})" for name, p in h.hits.items()], MOST_HITS)]
        for h in chain.hazards
    ]
    return Figures(["Hazard", "Chance", "Hits (chance, if it strikes)"], rows)


def _losses(chain: SupplyChain) -> Figures:
    targets = sorted(map(chain.__getitem__, chain.targets), key=lambda p: -max(p.loss.values(), default=0))
    rows: list[list[Entry]] = [
        [p.name, state, Money(amount, chain.currency)] for p in targets for state, amount in p.loss.items() if amount
    ]
    return Figures(["Target", "If it is", f"Loss {per(chain.period)}".strip()], rows)


def _sources(chain: SupplyChain) -> Figures:
    rows = [[name, item.note] for name, item in chain.names.items() if item.note]
    return Figures(["Figures of", "Where they come from"], rows)
