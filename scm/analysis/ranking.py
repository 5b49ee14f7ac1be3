"""The runner-up plans as a table."""

from scm.analysis.decisions import order_text
from scm.analysis.figures import Entry, Figures, Money, Risk, change_of, outcome_heading, stake_of, told_apart
from scm.analysis.plans import held
from scm.analysis.runners_up import Ranking
from scm.model import SupplyChain
from scm.text import listing


def ranking_figures(chain: SupplyChain, ranking: Ranking) -> Figures:
    best, rows = ranking.plans[0], list[list[Entry]]()
    risks = told_apart(*(Risk(found.risk, found.interval, stake=stake_of(chain)) for found in ranking.plans))
    for rank, (found, risk) in enumerate(zip(ranking.plans, risks, strict=True), 1):
        added = held(chain, {name: state for name, state in found.plan.items() if best.plan.get(name) != state})
        dropped = [name for name in best.plan if name not in found.plan]
        moves = [f"{word} {listing(names)}" for word, names in (("With", added), ("Without", dropped)) if names]
        difference = ". ".join(moves) or order_text(chain, best.plan)
        loss = change_of(chain, found.risk - best.risk) if rank > 1 else None
        rows.append([rank, difference, Money(found.cost, chain.currency), risk, loss])
    return Figures(["Rank", "Plan, and how the others differ from it", "Cost", outcome_heading(chain), "Loses"], rows)
