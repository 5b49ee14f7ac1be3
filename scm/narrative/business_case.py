"""The case for the money in words and tables: the plans side by side, the cash by year, and switching values."""

import math
from collections.abc import Iterator, Sequence

from scm.analysis.answer import Answer
from scm.analysis.business_case import Role, alternatives, cheaper_and_better, removed_by_year
from scm.analysis.cash import cash_of
from scm.analysis.switching import COSTS, FACTORS, Contract, Switch, Switching
from scm.analysis.varying import terms_given
from scm.currency import money
from scm.model import Plan, SupplyChain
from scm.model.budget import spendable, total
from scm.narrative.actions import named, order_text
from scm.narrative.budgets import budget_text
from scm.narrative.quantities import NEGLIGIBLE, Money, Risk, benefit_and_net, risk_at, told_apart
from scm.narrative.sensitivity import AS_A_MULTIPLE, figure_label, figure_value, threshold, threshold_text
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Point
from scm.text import days_text, listing, percent, quoted, rounded_toward, significant

BEST_VALUE = "Best value means the greatest net benefit."
ROLES = {
    Role.NOTHING: "Do nothing",
    Role.THE_PLAN: "The plan for this budget",
    Role.BEST_WITHIN: "Best value within this budget",
    Role.BEST_OF_ALL: "Best value at any budget",
}


def cheaper_plan_text(answer: Answer) -> str:
    if not (best := cheaper_and_better(answer)):
        return ""
    chain = answer.chain
    if not best.point.plan:
        return "Doing nothing has a greater net benefit than this plan."
    gain = money(float(significant(best.net_benefit - (answer.net_benefit or 0))), chain.money)
    return (
        f"A cheaper plan, for {budget_text(chain, answer.frontier, best.point.cost)}, has {gain} more net benefit. "
        f"It {difference_text(chain, answer.solution.plan, best.point.plan)}."
    )


def options_table(answer: Answer, is_short: bool = False) -> ResultTable:
    """If it `is_short`, it says only how each plan differs from the answer's."""
    chain, found = answer.chain, alternatives(answer)
    objective, points = chain.objective, [one.point for one in found]

    worth = [benefit_and_net(chain, one.benefit, one.point.cost) for one in found]
    outcomes = (Risk(point.risk, point.interval, unit=objective.chance_unit) for point in points)

    def title(roles: Sequence[Role]) -> str:
        # The best value of all is also the best within any budget that covers it.
        names = [ROLES[role] for role in roles if role is not Role.BEST_WITHIN or Role.BEST_OF_ALL not in roles]
        names = [name + (" found" if name.startswith("Best") and not answer.frontier.optimal else "") for name in names]
        return "; also ".join([names[0], *map(str.lower, names[1:])])

    if is_short:
        actions = [_against_the_plan(answer, point.plan) for point in points]
    else:
        actions = [order_text(chain, point.plan) if point.plan else "" for point in points]
    columns: dict[str, Sequence[Entry]] = {
        "Option": [title(one.roles) + _budget_needed(answer, one.point) for one in found],
        "What to do": actions,
        "Whole-life cost" if chain.has_yearly_costs else "Cost": [Money(point.cost, chain.money) for point in points],
        objective.words.heading: told_apart(*outcomes, ignoring=NEGLIGIBLE),
        f"Loss avoided {objective.horizon}".strip(): [benefit for benefit, _ in worth],
        "Net benefit": [net for _, net in worth],
        "Benefit for each 1 spent": [one.benefit / one.point.cost if one.point.cost else None for one in found],
    }
    return ResultTable.of(columns)


def budgets_table(answer: Answer) -> ResultTable:
    """The table of options where there is no net benefit to choose by: the plan beside less money, and more."""
    chain, frontier = answer.chain, answer.frontier
    best = "Best" if frontier.optimal else "Best found"
    candidates = {
        ROLES[Role.THE_PLAN]: answer.solution.point,
        ROLES[Role.NOTHING]: Point(0, answer.baseline.risk, Plan(), answer.baseline.outcome.interval),
        f"{best} for half the cost": frontier.at(max(answer.solution.cost / 2, frontier.points.costs[0])),
        f"{best} at any budget": frontier.points[-1],
    }
    distinct: dict[Plan, tuple[str, Point]] = {}
    for title, point in candidates.items():
        distinct.setdefault(point.plan, (title, point))
    titles, points = zip(*sorted(distinct.values(), key=lambda entry: entry[1].cost), strict=True)
    return ResultTable.of(
        {
            "Option": [title + _budget_needed(answer, point) for title, point in zip(titles, points, strict=True)],
            "What to do": [_against_the_plan(answer, point.plan) for point in points],
            "Whole-life cost" if chain.has_yearly_costs else "Cost": [Money(p.cost, chain.money) for p in points],
            chain.objective.heading: told_apart(*(risk_at(chain, point) for point in points), ignoring=NEGLIGIBLE),
        }
    )


def _budget_needed(answer: Answer, point: Point) -> str:
    """Where another plan's cost is rounded down in print, that amount would not buy it."""
    chain = answer.chain
    if point.plan == answer.solution.plan or point.cost <= spendable(chain.money.shown(point.cost)):
        return ""
    return f" (needs a budget of {budget_text(chain, answer.frontier, point.cost)})"


def _against_the_plan(answer: Answer, plan: Plan) -> str:
    if not plan:
        return ""
    if plan == answer.solution.plan:
        return "As recommended"
    if not answer.solution.plan:
        return order_text(answer.chain, plan, 3)
    return f"As recommended, but it {difference_text(answer.chain, answer.solution.plan, plan)}"


def cash_table(answer: Answer) -> ResultTable:
    """The first year is not discounted. Its totals differ from the plan's only by the rounding of whole-life costs."""
    chain, cash = answer.chain, cash_of(answer.chain, answer.solution.plan)
    headings = {"year": "Year", "paid": "Cash paid", "paid today": "Cash paid, in today's money"}
    if chain.objective.in_money:
        headings["avoided"] = "Loss avoided"
        headings |= {"avoided today": "Loss avoided, in today's money", "net": "Net benefit, in today's money"}
    rows: list[dict[str, Entry]] = []
    for year, avoided in enumerate(map(chain.objective.loss, removed_by_year(answer))):
        paid, worth = total(cash.yearly, cash.up_front * (year == 0)), (1 + (chain.discount or 0)) ** -year
        amounts = {"paid": paid, "paid today": paid * worth}
        if avoided is not None:
            amounts |= {"avoided": avoided, "avoided today": avoided * worth, "net": (avoided - paid) * worth}
        rows.append({"year": year + 1, **{key: Money(amount, chain.money) for key, amount in amounts.items()}})
    return ResultTable.keyed(headings, rows)


def _breaks_even(switch: Switch, pays: bool) -> float | None:
    """As it is printed: rounded to the side on which the plan pays."""
    if not switch.breaks_even:
        return switch.breaks_even
    return threshold(switch.of, switch.breaks_even, switch.value) if pays else _beyond(switch, switch.breaks_even)


def _beyond(switch: Switch, value: float) -> float:
    return threshold(switch.of, value, math.inf if value > switch.value else 0)


def _terms(contract: Contract) -> dict[str, float | None]:
    """As they are printed: rounded to the side on which the contract pays."""
    spare, delay = contract.spare, contract.delay
    return {"spare": spare and min(1, rounded_toward(spare, math.inf)), "delays": delay and rounded_toward(delay, 0)}


def _condition(chain: SupplyChain, switch: Switch, value: float) -> str:
    """To follow "if": "Resin works stops only once in 31 years"."""
    figure, shown, only = switch.of, threshold_text(chain, switch.of, value), "only " if value < switch.value else ""
    if figure == COSTS and value >= AS_A_MULTIPLE:
        return f"all costs are {significant(value, 6)} times as high"
    if figure == COSTS:
        return f"all costs are {significant(abs(value - 1) * 100, 6)}% {'higher' if value > 1 else 'lower'}"
    if figure.kind in ("rate", "length"):
        verbs = ("strikes", "lasts") if figure.owner in chain.hazard_by_name else ("stops", "stops for")
        return f"{figure.owner} {verbs[figure.kind == 'length']} {only}{shown}"
    if figure.kind in ("spare", "delays", "depth"):
        clauses = {"spare": "covers {} of the need", "delays": "takes {} to start", "depth": "loses {} of its output"}
        return f"{figure.owner} {clauses[figure.kind].format(f'{only}{shown}')}"
    label = figure_label(chain, figure)
    subject = (
        label[0].lower() + label[1:]
        if figure.kind in ("loss", "daily_loss", "shortens")
        else f'the chance of "{label}"'
    )
    return f"{subject} is {only}{shown}"


def switching_text(chain: SupplyChain, found: Switching) -> str:
    return " ".join([_plan_switching_text(chain, found), *_contract_texts(chain, found)])


def _contract_texts(chain: SupplyChain, found: Switching) -> list[str]:
    """What each contract in the plan must deliver to be worth its own cost."""
    texts = []
    for contract in found.contracts:
        name, source = quoted(contract.name), chain.measure_by_name[contract.name].opens
        limits, terms = [], _terms(contract)
        if terms["delays"] is not None:
            delay = days_text(terms["delays"])
            limits.append(f"takes up to {delay} to start" if contract.pays else f"started within {delay}")
        if terms["spare"] is not None:
            share = percent(terms["spare"])
            limits.append(
                f"covers as little as {share} of the need" if contract.pays else f"covered {share} of the need"
            )
        verb = "still pays" if contract.pays else "does not pay. It would"
        if limits:
            texts.append(f"{name} {verb} if {source} {', or if it '.join(limits)}.")
    return texts


def _plan_switching_text(chain: SupplyChain, found: Switching) -> str:
    """The figure that has least far to move, and the costs."""
    even = {switch: value for switch in found.switches if (value := _breaks_even(switch, found.pays)) is not None}
    nearest = sorted((s for s in even if s.of != COSTS), key=lambda s: max(even[s] / s.value, s.value / even[s]))[:1]
    conditions = [_condition(chain, s, even[s]) for s in (*nearest, *(s for s in even if s.of == COSTS))]
    verb = "stop paying" if found.pays else "pay"
    alone = "" if nearest else f" None of the other figures below, moved alone, makes it {verb}."
    if not conditions:
        return f"None of the figures below, moved alone, makes the plan {verb}."
    start = "The plan still just pays if" if found.pays else "The plan does not pay. It would break even if"
    return f"{start} {', or if '.join(conditions)}.{alone}"


def switching_note(found: Switching) -> str:
    note = f"Each figure is moved alone, up to a factor of {FACTORS[-1]} either way."
    if found.is_beaten:
        return f"{note} A cheaper plan has a greater net benefit already."
    return note + (" Some searches were cut short, so a better plan may have been missed." if not found.proven else "")


def difference_text(chain: SupplyChain, plan: Plan, rival: Plan) -> str:
    dropped, added = (
        [named(chain, *option) for option in one.items() if option not in other.items()]
        for one, other in ((plan, rival), (rival, plan))
    )
    return "; ".join(f"{verb} {listing(names, 3)}" for verb, names in (("drops", dropped), ("adds", added)) if names)


def switching_table(answer: Answer, found: Switching) -> ResultTable:
    chain, plan = answer.chain, answer.solution.plan
    headings = {"figure": "Figure", "given": "As given"}
    headings["pays"] = "The plan still just pays at" if found.pays else "The plan would pay at"
    if found.has_rivals and not found.is_beaten:
        headings |= {"ties": "Another plan within the budget is better value at", "rival": "That plan"}
    rows = [
        {
            "figure": figure_label(chain, switch.of),
            "given": "" if switch.of == COSTS else str(figure_value(chain, switch.of, switch.value)),
            "pays": _shown(chain, switch, _breaks_even(switch, found.pays)),
            "ties": _shown(chain, switch, switch.ties and _beyond(switch, switch.ties)),
            "rival": difference_text(chain, plan, switch.rival.plan) if switch.rival else "",
        }
        for switch in found.switches
    ]
    rows += [row for contract in found.contracts for row in _contract_rows(chain, contract)]
    return ResultTable.keyed(headings, rows)


def _shown(chain: SupplyChain, switch: Switch, value: float | None) -> str:
    if value is None:
        return "never"
    if switch.of == COSTS and max(switch.breaks_even or 0, switch.ties or 0) >= AS_A_MULTIPLE:
        return f"{significant(value, 6)} times"
    return threshold_text(chain, switch.of, value)


def _contract_rows(chain: SupplyChain, contract: Contract) -> Iterator[dict[str, str]]:
    """These values are about the contract's own cost, not the plan's, so each names it."""
    name, limits = quoted(contract.name), _terms(contract)
    for figure, given in terms_given(chain, chain.measure_by_name[contract.name].opens).items():
        if (limit := limits[figure.kind]) is None:
            verdict = "never stops paying" if contract.pays else "would never pay"
        else:
            verdict = f"{'still just pays' if contract.pays else 'would pay'} at {figure_value(chain, figure, limit)}"
        yield {
            "figure": figure_label(chain, figure),
            "given": str(figure_value(chain, figure, given)),
            "pays": f"{name} itself {verdict}",
        }
