"""A stop of a given length, and the days that each supplier's stop can be survived, in words."""

from collections.abc import Mapping, Sequence

from scm.analysis.stops import Survival, by_harm, first_short, loss_of
from scm.currency import money
from scm.inference import Shortage, shortages_in, spares_called_on
from scm.model import Plan, Scenario, SupplyChain
from scm.model.stops import usual_stop
from scm.narrative.actions import plan_text, shock_text, stop_and_shocks, stop_clause
from scm.narrative.quantities import Money
from scm.narrative.tables import Entry, ResultTable
from scm.text import counted, days_text, listing, months_text, significant

Shortages = Mapping[str, Shortage]
MOST_NAMED = 50


def with_and_without(chain: SupplyChain, scenario: Scenario) -> tuple[Shortages, Shortages]:
    """With no action, and with the plan."""
    assert scenario.stop
    return shortages_in(chain, scenario.stop, scenario.shocks), shortages_in(chain, scenario.stop, scenario.forced)


def stop_text(chain: SupplyChain, scenario: Scenario, plan_name: str = "the plan") -> str:
    """It names the target that runs short first with no action, and follows the one that loses most."""
    assert scenario.stop
    before, after = with_and_without(chain, scenario)
    start = f"If {stop_and_shocks(chain, scenario.stop, scenario.shocks)}"
    if not (first := first_short(before)):
        return f"{start}, {'no target runs' if chain.further_targets else f'{chain.target} does not run'} short."
    worst, *others = by_harm(before)
    lost = f"runs short {when_short(before[worst])}, and {_lost(before[worst])}"
    if first != worst:
        text = f"{start}, {first} runs short first, {when_short(before[first])}. {worst} loses most: it {lost}."
    else:
        text = f"{start}, {worst} {lost}."
    if unnamed := [name for name in others if name != first]:
        text += f" {listing(unnamed, 3)} also {'run' if unnamed[1:] else 'runs'} short."
    if not scenario.plan:
        return text
    text += f" With {plan_name}, {_outcome(worst, before[worst], after[worst])}"
    losses = [money(float(significant(loss_of(found) or 0)), chain.money) for found in (before, after)]
    if others and losses[0] != losses[1]:
        text += f", while the loss for all targets goes from {losses[0]} to {losses[1]}"
    if (still_first := first_short(after)) and still_first != worst:
        text += f". The first to run short is then {still_first}, {when_short(after[still_first])}"
        text += ", and it loses most" if by_harm(after)[0] == still_first else ""
    return f"{text}."


def _outcome(name: str, worst: Shortage, planned: Shortage) -> str:
    if planned.first_day is None:
        return f"{name} lasts throughout"
    if planned.first_day > (worst.first_day or 0):
        until = "at least until" if planned.worst_days_short else "until"
        return f"{name} lasts {until} day {_day(planned.first_day)}, and {_lost(planned)}"
    return f"for {name}, {_lost(planned)}" if planned.days_short < worst.days_short else f"nothing changes for {name}"


def _day(day: float) -> str:
    return significant(day, 4 if day >= 1000 else 3)


def when_short(shortage: Shortage) -> str:
    when = f"on day {_day(shortage.first_day)}" if shortage.first_day else "at once"
    return f"{when} at worst" if shortage.worst_days_short else when


def _lost(shortage: Shortage) -> str:
    days = days_text(shortage.days_short, 3)
    lost = f"{'' if shortage.exact else 'an estimated '}{days}'{'s' * days.endswith('day')} supply is lost"
    if worst := shortage.worst_days_short:
        return f"{lost} on average, or {significant(worst)} at worst"
    return lost


def spare_starts(chain: SupplyChain, scenario: Scenario) -> dict[float, list[str]]:
    """By day, the suppliers whose late spare begins then."""
    assert scenario.stop
    found: dict[float, list[str]] = {}
    for spare in spares_called_on(chain, scenario.stop, scenario.forced):
        if spare.source not in found.setdefault(spare.delay, []):
            found[spare.delay].append(spare.source)
    return found


def stop_note(chain: SupplyChain, scenario: Scenario) -> str:
    """What a reader needs in order to check a stop's figures by hand, if it is more than stocks and shares."""
    shortages = [one for found in with_and_without(chain, scenario) for one in found.values()]
    starts = [f"{listing(names)} on day {_day(day)}" for day, names in spare_starts(chain, scenario).items()]
    notes = [f"Spare supply starts from {listing(starts)}."] if starts else []
    if any(one.worst_days_short for one in shortages):
        notes.append(
            "Some hits or impacts are chances, so what is lost is an average over the ways that they can fall."
        )
    if readiness := readiness_text(chain, scenario):
        notes.append(readiness)
    if scenario.shocks:
        notes.append("A shock has been going on for long, so the stocks that it drains are empty when the stop begins.")
    return " ".join(notes)


def readiness_text(chain: SupplyChain, scenario: Scenario) -> str:
    late = [m.ready_months for m in chain.measures if m.ready_months and m.name in scenario.forced]
    if not late:
        return ""
    return (
        "These figures assume that everything in the plan is in place before the stop begins. "
        f"Putting it all in place takes {months_text(max(late))}."
    )


def _amount(chain: SupplyChain, loss: float | None) -> Money | None:
    return None if loss is None else Money(loss, chain.money)


def _days_lost(shortage: Shortage) -> str:
    days, worst = days_text(shortage.days_short, 3), shortage.worst_days_short
    return f"{days} on average, {significant(worst)} at worst" if worst else days


def stop_table(chain: SupplyChain, scenario: Scenario) -> ResultTable:
    before, after = with_and_without(chain, scenario)
    columns: dict[str, Sequence[Entry]] = {"Target": list(before)}
    for found, case in ((before, ", no action"), (after, ", with the plan")) if scenario.plan else ((before, ""),):
        columns[f"Runs short{case}"] = ["never" if one.first_day is None else when_short(one) for one in found.values()]
        columns[f"Supply lost{case}"] = [_days_lost(one) for one in found.values()]
        if chain.objective.in_money:
            columns[f"Loss{case}"] = [_amount(chain, one.loss) for one in found.values()]
    return ResultTable.of(columns)


def stops_table(chain: SupplyChain, scenarios: Sequence[Scenario]) -> ResultTable:
    """Several stops side by side, each over all targets. Saved stops, which have names, each have their own plan."""
    lost = "Loss" if chain.objective.in_money else "Days' supply lost"
    headings = {"stop": "If", "first before": "First shortage, no action", "lost before": f"{lost}, no action"}
    if any(scenario.plan for scenario in scenarios):
        headings |= {"first after": "First shortage, with the plan", "lost after": f"{lost}, with the plan"}
    if any(scenario.name for scenario in scenarios):
        headings |= {"cost": "Cost", "plan": "Funded", "shocks": "Shocks"}
    return ResultTable.keyed(headings, (_stop_row(chain, scenario) for scenario in scenarios))


def _stop_row(chain: SupplyChain, scenario: Scenario) -> dict[str, Entry]:
    assert scenario.stop
    row: dict[str, Entry] = {
        "stop": ": ".join(filter(None, [scenario.name, stop_clause(chain, scenario.stop)])),
        "cost": Money(chain.cost_of(scenario.plan), chain.money),
        "plan": plan_text(chain, scenario.plan, MOST_NAMED),
        "shocks": listing([shock_text(chain, *shock) for shock in scenario.shocks.items()], MOST_NAMED),
    }
    for case, found in zip(("before", "after"), with_and_without(chain, scenario), strict=True):
        first, days = first_short(found), sum(one.days_short for one in found.values())
        row[f"first {case}"] = when_short(found[first]) if first else "never"
        row[f"lost {case}"] = _amount(chain, loss_of(found)) if chain.objective.in_money else days
    return row


def hazard_stops(chain: SupplyChain, plan: Plan, shocks: Plan) -> list[Scenario]:
    """Each hazard at its mean length, the one that does most harm with no action first."""
    found = [Scenario("", plan, shocks, usual_stop(h)) for h in chain.hazards if h.length]
    return sorted(
        found, key=lambda s: -sum(one.loss or one.days_short for one in with_and_without(chain, s)[0].values())
    )


def survival_finding(found: Sequence[Survival]) -> str:
    if late := [one.name for one in found if one.is_too_late]:
        return f"{listing(late, 3)} usually recover{'s' * (len(late) == 1)} too late"
    if any(one.recovers for one in found):
        return "Every supplier usually recovers before a shortage can begin"
    return (
        f"A long stop at {counted(sum(one.survives is not None for one in found), 'supplier')} would cause a shortage"
    )


def survival_table(found: Sequence[Survival]) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            one.name,
            "no limit" if one.survives is None else days_text(one.survives, 3),
            one.recovers and days_text(one.recovers, 3),
            "yes" if one.is_too_late else "",
        ]
        for one in found
    ]
    return ResultTable(["Supplier or hazard", "Days to survive", "Usual days to recover", "Recovers too late"], rows)
