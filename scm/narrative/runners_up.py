"""The runner-up plans as a table."""

from scm.analysis.runners_up import Ranking
from scm.model import SupplyChain
from scm.narrative.actions import option_names, order_text
from scm.narrative.quantities import Money, Risk, change_of
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing


def ranking_table(chain: SupplyChain, ranking: Ranking) -> ResultTable:
    best, rows = ranking.plans[0], list[list[Entry]]()
    for rank, found in enumerate(ranking.plans, 1):
        added = option_names(chain, {name: state for name, state in found.plan.items() if best.plan.get(name) != state})
        dropped = [name for name in best.plan if name not in found.plan]
        moves = [f"{word} {listing(names)}" for word, names in (("With", added), ("Without", dropped)) if names]
        difference = ". ".join(moves) or order_text(chain, best.plan)
        risk = Risk(found.risk, found.interval, unit=chain.objective.unit)
        loss = change_of(chain, found.risk - best.risk, beside=best.risk) if rank > 1 else None
        rows.append([rank, difference, Money(found.cost, chain.money), risk, loss])
    return ResultTable(
        ["Rank", "Plan, and how the others differ from it", "Cost", chain.objective.heading, "Loses"], rows
    )
