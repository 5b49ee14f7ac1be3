"""What a plan does not fund, and why."""

from collections.abc import Sequence

from scm.analysis.answer import Answer
from scm.analysis.unfunded import Unfunded
from scm.model.budget import spendable
from scm.narrative.actions import option_text
from scm.narrative.quantities import Money, change_of
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing
from scm.tolerances import SAME_RISK


def unfunded_table(answer: Answer, found: Sequence[Unfunded], most: int) -> ResultTable:
    """The `most` that would add most have a row each. Those that were never weighed share a row for each reason."""
    chain = answer.chain
    rows: list[list[Entry]] = [
        [option_text(chain, one.name, one.state), Money(one.cost, chain.money), _reason(answer, one)]
        for one in found[:most]
    ]
    shared = {
        "None would add more to the plan than those above.": [one.name for one in found[most:]],
        "Ruled out before the search.": answer.constraints.excluded,
        "Left out on import, so never weighed.": chain.options_left_out,
    }
    rows += [[listing(names, most + 2), None, reason] for reason, names in shared.items() if names]
    return ResultTable(["Option", "Whole-life cost" if chain.has_yearly_costs else "Cost", "Why not"], rows)


def _reason(answer: Answer, option: Unfunded) -> str:
    objective = answer.chain.objective
    change = change_of(answer.chain, option.removes, answer.solution.risk)
    if change.is_negligible or option.removes < 0:
        gain = "next to nothing" if option.removes > SAME_RISK else "nothing"
        return f"It adds {gain} to this plan." if answer.solution.plan else f"On its own, it buys {gain}."
    verb = "save" if objective.in_money else "remove"
    would = f"It would {verb} {change.size} {objective.unit.per_period}".strip()
    if option.cost > spendable(answer.budget):
        return f"{would}, but costs more than the whole budget."
    if objective.has_net_benefit and objective.benefit(option.removes) < option.cost:
        return f"{would}, which does not cover its cost."
    if option.cost <= answer.left:
        return f"{would}, and fits the budget: this method missed it."
    return f"{would}, but does not fit beside the funded options."
