"""A plan as a table, with what each item contributes."""

from collections.abc import Mapping, Sequence

from scm.analysis.cash import cash_of
from scm.analysis.plans import Effect, Item
from scm.model import SupplyChain
from scm.model.policy import ABSENT
from scm.narrative.actions import option_text
from scm.narrative.measures import effect_text, ready_text
from scm.narrative.quantities import change_of, risk_of, summands, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.tolerances import SAME_RISK

FROM_THEN_ON = "From then on, it saves a year"


def needs_explaining(chain: SupplyChain) -> bool:
    """Whether an option can be anything else than keeping a participant in a state."""
    return bool(chain.measures) or chain.objective.in_days


def plan_table(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str] | None = None) -> ResultTable:
    items = effect.items
    if needs_explaining(chain):
        titles, words = ("Option", "What it does"), [_in_words(chain, item) for item in items]
    else:
        titles, words = ("Participant", "Kept as"), [(item.name, item.state) for item in items]
    columns: dict[str, Sequence[Entry]] = {title: [pair[n] for pair in words] for n, title in enumerate(titles)}
    cash = [cash_of(chain, {item.name: item.state}) for item in items]
    if recurs := any(one.yearly for one in cash):
        columns["Up front"] = summands(chain, [one.up_front for one in cash])
        columns["Each year"] = summands(chain, [one.yearly for one in cash])
    columns["Whole-life cost" if recurs else "Cost"] = summands(chain, [item.cost for item in items])
    columns[f"{chain.objective.heading} without it"] = [
        told_apart(risk_of(chain, effect.risk), risk_of(chain, item.risk_without))[1] for item in items
    ]
    rise = "Loss added a year" if chain.years and chain.objective.has_net_benefit else "Rise"
    columns[f"{rise} if it is dropped"] = [change_of(chain, item.returns) for item in items]
    measures = [chain.measure_by_name.get(item.name) for item in items]
    if not chain.stop and any(measure and measure.ready_months for measure in measures):
        columns["Ready"] = list(map(ready_text, measures))
        columns[FROM_THEN_ON] = [change_of(chain, item.saves_once_ready).size for item in items]
    remarks = [
        ". ".join(filter(None, ["Required" * (item.name in (pinned or ())), item_remark(chain, item)]))
        for item in items
    ]
    return ResultTable.of(columns | ({"Remark": remarks} if any(remarks) else {}))


def short_plan_table(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str]) -> ResultTable:
    """Each option with its cost and what it is worth, narrow enough to stand under the curve."""
    full = plan_table(chain, effect, pinned)
    left_out = {"What it does", "Up front", "Each year", f"{chain.objective.heading} without it"}
    if FROM_THEN_ON in full.header:  # It says the same as the rise in the average year, and more plainly.
        left_out.add(full.header[full.header.index("Ready") - 1])
    kept = [n for n, title in enumerate(full.header) if title not in left_out]
    return ResultTable([full.header[n] for n in kept], [[row[n] for n in kept] for row in full.rows])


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
    return f"Pointless: the {chain.objective.noun} is the same without it" if item.returns <= SAME_RISK else ""


def _assumption(chain: SupplyChain, name: str, state: str) -> str:
    if name in chain.by_name:
        return f"{name} is assumed to be {state}, whatever is done"
    if state == ABSENT:
        return f"{name} is assumed not to strike"
    return f"{name} is assumed to strike, so making it rarer cannot help"
