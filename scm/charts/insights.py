"""Why this plan, and how sure it is."""

from collections.abc import Mapping

from scm.analysis.answer import slider_range
from scm.analysis.criticality import (
    Criticality,
    criticality_figures,
    rate,
    rate_heading,
    rate_unit,
    shared_supplier_figures,
    shared_suppliers,
)
from scm.analysis.figures import (
    Entry,
    Figures,
    Money,
    Risk,
    change_of,
    outcome_heading,
    outcome_name,
    risk_of,
    told_apart,
)
from scm.analysis.levers import MeasureValue, hazard_figures, hazard_shares, level_name, measure_figures, measure_values
from scm.analysis.sensitivity import Swing
from scm.analysis.uncertainty import Robustness
from scm.charts import theme
from scm.charts.theme import Chart, Json, bars, hundred, label, plotted, rows_axis, scatter
from scm.inference import evaluator_for
from scm.model import Plan, SupplyChain
from scm.solvers import Frontier
from scm.text import counted, listing, money, percent, shortened, significant
from scm.tolerances import SAME_RISK

MOST_BARS = 15
MOST_MAP_ROWS = 30
RANKINGS = ("Risk removed if secured", "Risk removed per cost", "Risk added if it fails")


def _height(rows: int, row_pixels: int = 26) -> int:
    return 165 + row_pixels * max(rows, 2)


def _first_of(shown: int, count: int) -> str:
    return f". The first {shown} of {count:,}" if shown < count else ""


def _padded(values: list[float], room: float = 0.3) -> list[float]:
    """An axis range with room for the figures beside the bars."""
    low, high = min([0, *values]), max([0, *values])
    return [low - (high - low) * room * (low < 0), high + (high - low) * room or 1]


def _noun(chain: SupplyChain) -> str:
    return "loss" if chain.greatest_loss else "risk"


def _with_unit(chain: SupplyChain, title: str) -> str:
    """For an axis of differences between outcomes."""
    unit = chain.currency if chain.greatest_loss else "points"
    return f"{title} ({unit})" if unit else title


def _beside(chain: SupplyChain, moved: float, risk: float) -> str:
    """An outcome, with the digits that set it apart from another."""
    return told_apart(risk_of(chain, moved), risk_of(chain, risk))[0].figure


def _purchase(chain: SupplyChain) -> str:
    """What a plan consists of."""
    return "option" if chain.measures else "participant"


def _setting(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    """What the figures assume, for a chart that stands alone."""
    bought = sum(name in chain.measure_by_name for name in plan)
    parts = [
        counted(count, noun) for count, noun in ((bought, "measure"), (len(plan) - bought, "forced state")) if count
    ]
    assumed = f", with {listing(parts)} in place" if plan else ", with no action"
    return assumed + ("" if evaluator_for(chain).exact else " (estimated)")


def _ranked(
    chain: SupplyChain, finding: str, note: str, axis: str, rows: list[tuple[str, float, str]], count: int, colour: str
) -> Json:
    """A bar for each name, value and text: the first of `count`."""
    values = [value for _, value, _ in rows]
    return theme.figure(
        chain,
        finding,
        note + _first_of(len(rows), count),
        [bars(values, colour, [text for _, _, text in rows])],
        _height(len(rows)) - 30,
        xaxis=theme.axis(axis, range=_padded(values, max([0.45, *(len(text) / 50 for _, _, text in rows)]))),
        yaxis=rows_axis([name for name, _, _ in rows], lines=1),
    )


def rankings(chain: SupplyChain) -> dict[str, str]:
    """Those of RANKINGS that this chain has a use for, each in its words."""
    priced = not chain.measures or any(participant.costs for participant in chain.participants)
    return {
        ranking: ranking.replace("Risk", _noun(chain).capitalize())
        for ranking in RANKINGS
        if priced or ranking != RANKINGS[1]
    }


def criticality_chart(chain: SupplyChain, entries: list[Criticality], ranking: str = RANKINGS[0]) -> Chart:
    noun, helped = _noun(chain), {measure.participant for measure in chain.measures}
    title = ranking.replace("Risk", noun.capitalize())
    # With losses, the bar and the outcome beside it have one unit, and could be taken for each other.
    leads_to = "loss becomes" if chain.greatest_loss else "risk"

    def text(entry: Criticality, value: float) -> str:
        if ranking == RANKINGS[1]:
            return f"{significant(value, 2)}, costs {money(entry.cost or 0, chain.currency)}"
        if ranking == RANKINGS[2]:
            return f"{leads_to} {_beside(chain, entry.risk_if_disrupted, entry.risk)}"
        beyond = entry.cost is None and entry.name not in helped
        remark = " (beyond control)" if beyond else "" if entry.is_open else " (not yet opened)"
        return f"{leads_to} {_beside(chain, entry.risk_if_operational, entry.risk)}{remark}"

    if ranking == RANKINGS[0]:
        scored = [(plotted(chain, e.removed), e) for e in entries]
        title, finding = _with_unit(chain, title), f"Securing {{}} removes the most {noun}"
    elif ranking == RANKINGS[1]:
        scored = [(plotted(chain, e.removed_per_cost), e) for e in entries if e.removed_per_cost is not None]
        title, finding = f"{title} ({rate_unit(chain)})", "Securing {} is the best value for money"
    else:
        scored = [(plotted(chain, change_of(chain, e.risk_if_disrupted - e.risk).value), e) for e in entries]
        title, finding = _with_unit(chain, title), "A failure of {} would hurt the most"
    shown = sorted(scored, key=lambda entry: -entry[0])[:MOST_BARS]
    start = f"{'a' if outcome_name(chain) == 'risk' else 'an'} {outcome_name(chain)}"
    figure = _ranked(
        chain,
        finding.format(shortened(shown[0][1].name, 40)) if shown and shown[0][0] > 0 else "No participant stands out",
        f"One participant at a time, from {start} of {risk_of(chain, entries[0].risk).in_full}"
        if entries
        else "No suppliers",
        title,
        [(entry.name, value, text(entry, value)) for value, entry in shown],
        len(scored),
        theme.RED if ranking == RANKINGS[2] else theme.BLUE,
    )
    return Chart("criticality", figure, lambda: criticality_figures(chain, entries))


def measures_chart(chain: SupplyChain, plan: Mapping[str, str]) -> Chart:
    """Measures by what they remove for their cost, with the rest of `plan`, which may hold shocks, in place."""
    values = measure_values(chain, plan)

    def row(value: MeasureValue) -> tuple[str, float, str]:
        price = f"for {money(value.cost, chain.currency)}" if value.cost else "for free"
        text = f"{'adds ' * (value.removed < 0)}{change_of(chain, value.removed).size} {price}"
        return level_name(chain, value), rate(chain, value.removed_per_cost or 0), text + ", bought" * value.in_plan

    helps = bool(values) and values[0].removed > 0
    figure = _ranked(
        chain,
        f"{shortened(level_name(chain, values[0]), 50)} removes the most {_noun(chain)} for its cost"
        if helps
        else f"No one measure lowers the {outcome_name(chain)}",
        f"The {outcome_heading(chain).lower()} that each measure removes{_setting(chain, plan)}",
        rate_heading(chain),
        list(map(row, values[:MOST_BARS])),
        len(values),
        theme.BLUE,
    )
    return Chart("measures", figure, lambda: measure_figures(chain, values))


def hazards_chart(chain: SupplyChain, plan: Mapping[str, str]) -> Chart:
    """Hazards by the risk that they cause, with `plan`, which may hold shocks, in place."""
    shares, name = hazard_shares(chain, plan), outcome_name(chain)
    rows = [
        (
            f"{shortened(entry.name, 24)} ({percent(entry.probability)})",
            plotted(chain, entry.caused),
            f"{percent(entry.share)} of the {_noun(chain)}" if entry.caused >= 0 else f"lowers the {_noun(chain)}",
        )
        for entry in shares[:MOST_BARS]
    ]
    whole = f"Out of {risk_of(chain, shares[0].risk).in_full}{_setting(chain, plan)}" if shares else "No hazards"
    figure = _ranked(
        chain,
        f"{shortened(shares[0].name, 40)} causes {percent(shares[0].share)} of the {name}"
        if shares and shares[0].caused > 0
        else f"No one hazard adds to the {name}",
        f"{whole}. Beside each name is its chance of striking",
        _with_unit(chain, f"{outcome_heading(chain)} that it causes"),
        rows,
        len(shares),
        theme.RED,
    )
    return Chart("hazards", figure, lambda: hazard_figures(chain, shares))


def shared_suppliers_chart(chain: SupplyChain, plan: Mapping[str, str]) -> Chart:
    """The suppliers of several targets by the risk that they cause, with `plan`, which may hold shocks, in place."""
    shared, count = shared_suppliers(chain, plan), len(chain.targets)
    rows = [
        (
            entry.name,
            plotted(chain, entry.caused),
            f"{'−' * (entry.caused < 0)}{change_of(chain, entry.caused).size} ({entry.target_count:,} targets)",
        )
        for entry in shared[:MOST_BARS]
    ]
    finding = f"No one shared supplier adds to the {outcome_name(chain)}" if shared else "The targets share no supplier"
    if shared and shared[0].caused > 0:
        finding = (
            f"{shortened(shared[0].name, 40)}, behind {shared[0].target_count:,} of {count:,} targets, "
            f"causes the most {_noun(chain)} of any shared supplier"
        )
    note = f"What would be saved if each never failed{_setting(chain, plan)}"
    axis = _with_unit(chain, f"{outcome_heading(chain)} that it causes")
    figure = _ranked(chain, finding, note, axis, rows, len(shared), theme.RED)
    return Chart("shared-suppliers", figure, lambda: shared_supplier_figures(chain, shared))


def funding_chart(chain: SupplyChain, frontier: Frontier, budget: float) -> Chart:
    """For each participant or measure, the ranges of budget in which it is funded."""
    top = max(slider_range(frontier)[0], budget * 1.03)
    edges = [*frontier.points.costs, top]
    spans = {name: [(edges[a], edges[b]) for a, b in runs] for name, runs in frontier.points.funded_spans().items()}
    longest = sorted(spans, key=lambda name: -sum(end - start for start, end in spans[name]))[:MOST_MAP_ROWS]
    names = sorted(
        longest,
        key=lambda name: (
            spans[name][-1][1] < top,
            spans[name][-1][0] if spans[name][-1][1] == top else spans[name][0][0],
        ),
    )
    traces = []
    for stays, colour, width, series in (
        (True, theme.BLUE, 0.7, "Funded from here on"),
        (False, theme.ORANGE, 0.4, "Funded, then dropped"),
    ):
        own = [
            (row, start, end) for row, name in enumerate(names) for start, end in spans[name] if (end == top) == stays
        ]
        hover = [
            label(
                f"{names[row]}: from {money(a, chain.currency)}"
                + ("" if stays else f" to under {money(b, chain.currency)}")
            )
            for row, a, b in own
        ]
        placing = {"y": [row for row, _, _ in own], "base": [start for _, start, _ in own], "width": width}
        trace = bars([end - start for _, start, end in own], colour, [], series, **placing)
        traces.append(
            trace | {"hovertext": hover, "hoverinfo": "text", "marker": {"color": colour, "line": {"width": 0}}}
        )
    line = {"color": theme.INK, "width": 1.5, "dash": "dot"}
    traces.append(
        scatter([budget] * 2, [-0.5, len(names) - 0.5], "lines", f"Budget: {money(budget, chain.currency)}", line=line)
    )
    who = "What" if chain.measures else "Who"
    staying = sum(own[-1][1] == top for own in spans.values())
    figure = theme.figure(
        chain,
        f"Of {len(spans):,} {_purchase(chain)}s funded at some budget, {staying:,} stay in as money grows",
        f"{who} is in the best plan{'' if frontier.optimal else ' found'} at each budget"
        + _first_of(len(names), len(spans)),
        traces,
        _height(len(names), 22),
        barmode="overlay",
        xaxis=theme.budget_axis(chain, range=[0, top]),
        yaxis=rows_axis(names, lines=1),
    )

    def numbers() -> Figures:
        rows: list[list[Entry]] = [
            [name, Money(start, chain.currency), None if end == top else Money(end, chain.currency)]
            for name, own in spans.items()
            for start, end in own
        ]
        return Figures([_purchase(chain).capitalize(), "Funded from", "Dropped at"], rows)

    return Chart("who-is-funded", figure, numbers)


def tornado_chart(chain: SupplyChain, swings: list[Swing], risk: float) -> Chart:
    traces, name, middle = [], outcome_name(chain), plotted(chain, risk)
    for word, series, colour, ends in (
        ("lower", "That chance lowered by half", theme.BLUE, [(s.low, s.risk_at_low) for s in swings]),
        ("higher", "That chance raised by half", theme.RED, [(s.high, s.risk_at_high) for s in swings]),
    ):
        text = [
            f"if {word}: {_beside(chain, moved, risk)}" if abs(moved - risk) > SAME_RISK else "" for _, moved in ends
        ]
        hover = [f"At {percent(value)}, the {name} is {_beside(chain, moved, risk)}" for value, moved in ends]
        trace = bars([plotted(chain, moved - risk) for _, moved in ends], colour, text, series, base=middle)
        traces.append(trace | {"hovertext": list(map(label, hover)), "hoverinfo": "text"})
    reach = (
        plotted(chain, max((abs(end - risk) for s in swings for end in (s.risk_at_low, s.risk_at_high)), default=0.01))
        * 2.3
    )
    labels = [f"{shortened(swing.label, 120)} ({percent(swing.value)})" for swing in swings]
    finding = f"No single probability moves the {name}"
    if swings:
        owner = f"{'at' if swings[0].owner in chain.by_name else 'of'} {shortened(swings[0].owner, 30)}"
        finding = f"One probability {owner} moves the {name} by {change_of(chain, swings[0].width).size}"
    figure = theme.figure(
        chain,
        finding,
        f"The {name} of {risk_of(chain, risk).in_full} under this plan, when one probability is off by half",
        traces,
        _height(len(swings), 54 if max(map(len, labels), default=0) > 76 else 36),
        barmode="overlay",
        xaxis=theme.risk_axis(chain, range=[middle - reach, middle + reach]),
        yaxis=rows_axis(labels, 48, 3),
    )
    outcome = outcome_heading(chain)
    header = ["Chance that", "As given", "Lowered", f"{outcome} when lowered", "Raised", f"{outcome} when raised"]
    rows: list[list[Entry]] = [
        [
            s.label,
            Risk(s.value),
            Risk(s.low),
            risk_of(chain, s.risk_at_low),
            Risk(s.high),
            risk_of(chain, s.risk_at_high),
        ]
        for s in swings
    ]
    return Chart("sensitivity", figure, lambda: Figures(header, rows))


def inclusion_chart(chain: SupplyChain, spread: Robustness, plan: Plan) -> Chart:
    names = list(spread.shares)[:MOST_BARS]
    traces = []
    for series, colour, inside in (("In the recommended plan", theme.BLUE, True), ("Not in it", theme.ORANGE, False)):
        rows = [row for row, name in enumerate(names) if (name in plan) == inside]
        shares = [spread.shares[names[row]] for row in rows]
        text = [f"{percent(share)}, recommended" if inside else percent(share) for share in shares]
        traces.append(bars(list(map(hundred, shares)), colour, text, series, y=rows))
    figure = theme.figure(
        chain,
        f"The recommended plan is the best{'' if spread.proven else ' found'} in {percent(spread.share_best)} "
        f"of {counted(len(spread.regrets), 'draw')}",
        f"How often each {_purchase(chain)} is in the best plan" + _first_of(len(names), len(spread.shares)),
        traces,
        _height(len(names)),
        barmode="overlay",
        xaxis=theme.axis("Share of draws", range=[0, 145], tickvals=[0, 25, 50, 75, 100], ticksuffix="%"),
        yaxis=rows_axis(names, lines=1),
    )
    numbers: list[list[Entry]] = [
        [name, Risk(share), "yes" if name in plan else "no"] for name, share in spread.shares.items()
    ]
    return Chart(
        "how-often-funded",
        figure,
        lambda: Figures([_purchase(chain).capitalize(), "Share of draws", "Recommended"], numbers),
    )
