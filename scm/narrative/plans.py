"""A plan as a table, with what each item contributes."""

from collections.abc import Mapping, Sequence

from scm.analysis.cash import cash_of
from scm.analysis.plans import Effect, Item
from scm.model import SupplyChain
from scm.model.policy import ABSENT
from scm.narrative.actions import option_text
from scm.narrative.measures import effect_text, ready_text
from scm.narrative.quantities import Money, change_of, risk_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.tolerances import SAME_RISK

ONCE_READY = "Saves a year, once ready"


def needs_explaining(chain: SupplyChain) -> bool:
    """Whether an option can be anything else than keeping a participant in a state."""
    return bool(chain.measures) or chain.objective.in_days


def plan_table(
    chain: SupplyChain, effect: Effect, pinned: Mapping[str, str] | None = None, is_short: bool = False
) -> ResultTable:
    """If it `is_short`, it has only what fits under the curve: each option, its cost and its worth."""
    items = effect.items
    columns: dict[str, Sequence[Entry]] = {}
    if needs_explaining(chain):
        words = [_in_words(chain, item) for item in items]
        columns["Option"] = [option for option, _ in words]
        columns |= {} if is_short else {"What it does": [does for _, does in words]}
    else:
        columns |= {"Participant": [item.name for item in items], "Kept as": [item.state for item in items]}
    cash = [cash_of(chain, {item.name: item.state}) for item in items]
    recurs = any(one.yearly for one in cash)
    if recurs and not is_short:
        columns["Up front"] = [Money(one.up_front, chain.money) for one in cash]
        columns["Each year"] = [Money(one.yearly, chain.money) for one in cash]
    columns["Whole-life cost" if recurs else "Cost"] = [Money(item.cost, chain.money) for item in items]
    rises = [change_of(chain, item.returns, effect.risk) for item in items]
    if not is_short:
        columns[f"{chain.objective.heading} without it"] = [
            without if rise.is_negligible else told_apart(risk_of(chain, effect.risk), without)[1]
            for item, rise in zip(items, rises, strict=True)
            for without in [risk_of(chain, item.risk_without)]
        ]
    measures = [chain.measure_by_name.get(item.name) for item in items]
    takes_time = not chain.stop and any(measure and measure.ready_months for measure in measures)
    if not (is_short and takes_time):  # What it saves once it is ready says the same, and more plainly.
        rise = "Loss added a year" if chain.years and chain.objective.has_net_benefit else "Rise"
        columns[f"{rise} if it is dropped"] = rises
    if takes_time:
        columns["Ready"] = list(map(ready_text, measures))
        columns[ONCE_READY] = [change_of(chain, item.saves_once_ready, effect.risk).size for item in items]
    return ResultTable.of(columns | _remarks(chain, items, pinned or {}))


def short_plan_table(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str]) -> ResultTable:
    return plan_table(chain, effect, pinned, is_short=True)


def funded_table(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str], explains: bool) -> ResultTable:
    """For a reader who has only the note: each option, its cost, when it is ready and what it buys."""
    items, objective = effect.items, chain.objective
    measures = [chain.measure_by_name.get(item.name) for item in items]
    buys = f"{'Saves' if objective.in_money else 'Removes'} {objective.unit.per_period}".strip()
    if not chain.stop and any(measure and measure.ready_months for measure in measures):
        buys += ", once ready"
    savings = [item.returns if chain.stop else item.saves_once_ready for item in items]
    columns: dict[str, Sequence[Entry]] = {
        "Option": [option_text(chain, item.name, item.state) for item in items],
        "Whole-life cost" if chain.has_yearly_costs else "Cost": [Money(item.cost, chain.money) for item in items],
        "Ready": list(map(ready_text, measures)),
        buys: [change_of(chain, max(0, saving), effect.risk).size for saving in savings],
    }
    if explains and any(measures):
        columns["What it does"] = [_in_words(chain, item)[1] for item in items]
    return ResultTable.of(columns | _remarks(chain, items, pinned))


def _remarks(chain: SupplyChain, items: Sequence[Item], pinned: Mapping[str, str]) -> dict[str, Sequence[Entry]]:
    """A column, if any option has a remark."""
    remarks = [
        ". ".join(filter(None, ["Required" if item.name in pinned else "", item_remark(chain, item)])) for item in items
    ]
    return {"Remark": remarks} if any(remarks) else {}


def _in_words(chain: SupplyChain, item: Item) -> tuple[str, str]:
    measure = chain.measure_by_name.get(item.name)
    action = option_text(chain, item.name, item.state)
    if measure is None:
        return action, f"it {chain.objective.words.funded.format(state=item.state)}, whatever happens"
    return action, effect_text(chain, measure, item.state)


def item_remark(chain: SupplyChain, item: Item) -> str:
    if item.overruled_by:
        return f"Pointless here: {_assumption(chain, *item.overruled_by)}"
    if item.cut_off:
        return "Pointless: the rest of the plan already shields the target from it"
    if chain.stop and item.returns <= SAME_RISK:
        return "It does not help in this stop"
    if item.returns < -SAME_RISK:
        return f"Harmful: the {chain.objective.noun} is lower without it"
    if item.returns <= SAME_RISK:
        return f"Pointless: the {chain.objective.noun} is the same without it"
    is_dear = chain.objective.has_net_benefit and chain.objective.benefit(item.returns + SAME_RISK) < item.cost
    return "It costs more than it saves" if is_dear else ""


def _assumption(chain: SupplyChain, name: str, state: str) -> str:
    if name in chain.by_name:
        return f"{name} is assumed to be {state}, whatever is done"
    if state == ABSENT:
        return f"{name} is assumed not to strike"
    return f"{name} is assumed to strike, so making it rarer cannot help"
