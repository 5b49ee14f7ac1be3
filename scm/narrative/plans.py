"""A plan as a table, with what each item contributes."""

from collections.abc import Mapping

from scm.analysis.plans import Effect, Item
from scm.model import SupplyChain
from scm.model.policy import ABSENT
from scm.narrative.actions import action_text
from scm.narrative.measures import effect_text
from scm.narrative.quantities import Money, change_of, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.tolerances import SAME_RISK


def plan_table(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str] | None = None) -> ResultTable:
    remarks = [
        ". ".join(filter(None, ["Pinned" if pinned and item.name in pinned else "", item_remark(chain, item)]))
        for item in effect.items
    ]
    columns = 6 if any(remarks) else 5
    rows: list[list[Entry]] = [
        [
            *(_in_words(chain, item) if chain.measures else (item.name, item.state)),
            Money(item.cost, chain.currency),
            told_apart(risk_of(chain, effect.risk), risk_of(chain, item.risk_without))[1],
            change_of(chain, item.returns),
            remark,
        ]
        for item, remark in zip(effect.items, remarks, strict=True)
    ]
    what = ["What to do", "What it does"] if chain.measures else ["Participant", "Held in state"]
    outcomes = [f"{chain.objective.heading} without it", "Rise if it is dropped"]
    return ResultTable([*what, "Cost", *outcomes, "Remark"][:columns], [row[:columns] for row in rows])


def _in_words(chain: SupplyChain, item: Item) -> tuple[str, str]:
    measure = chain.measure_by_name.get(item.name)
    action = action_text(chain, item.name, item.state)
    if measure is None:
        return action, f"it is held {item.state}, whatever happens"
    place = f"at {measure.protects}, " if measure.input else ""
    return action, place + effect_text(chain, measure, item.state)


def item_remark(chain: SupplyChain, item: Item) -> str:
    if item.overruled_by:
        return f"Pointless here: {_assumption(chain, *item.overruled_by)}"
    if item.cut_off:
        return "Pointless: no path from it to the target is left open"
    if item.returns < -SAME_RISK:
        return "Harmful: the risk is lower without it"
    return "Pointless: the risk is the same without it" if item.returns <= SAME_RISK else ""


def _assumption(chain: SupplyChain, name: str, state: str) -> str:
    if name in chain.by_name:
        return f"{name} is assumed to be {state}, whatever is done"
    if state == ABSENT:
        return f"{name} is assumed not to strike"
    return f"{name} is assumed to strike, so making it rarer cannot help"
