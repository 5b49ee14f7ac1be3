"""Participants, measures, hazards and shared suppliers, each ranked by what it does to the outcome."""

from collections.abc import Collection, Mapping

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
    Risk,
    aligned,
    aligned_numbers,
    change_of,
    outcome_heading,
    outcome_name,
    risk_of,
)
from scm.analysis.levers import hazard_figures, hazard_shares, level_name, measure_figures, measure_values
from scm.analysis.phrases import reaching
from scm.analysis.ties import best_for_cost, leaders, names_text, tie_mark
from scm.charts import theme
from scm.charts.rows import MOST_BARS, beside, first_of, rows_height, sizes
from scm.charts.theme import Chart, Json, bars, plotted, rows_axis
from scm.inference import evaluator_for
from scm.model import SupplyChain
from scm.text import counted, listing, money, percent, shortened

RANKINGS = ("Risk removed if secured", "Risk removed per cost", "Risk added if it fails")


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


def _setting(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    """What the figures assume, for a chart that stands alone."""
    bought = sum(name in chain.measure_by_name for name in plan)
    parts = [
        counted(count, noun) for count, noun in ((bought, "measure"), (len(plan) - bought, "forced state")) if count
    ]
    assumed = f", with {listing(parts)} in place" if plan else ", with no action"
    return assumed + ("" if evaluator_for(chain).exact else " (estimated)")


def _ranked(
    chain: SupplyChain,
    finding: str,
    note: str,
    axis: str,
    rows: list[tuple[str, float, str]],
    count: int,
    colour: str | list[str],
) -> Json:
    """A bar for each name, value and text: the first of `count`. Each text starts with the length of its bar."""
    values = [value for _, value, _ in rows]
    span = _padded(values, max([0.45, *(len(text) / 45 for _, _, text in rows)]))
    return theme.figure(
        chain,
        finding,
        note + first_of(len(rows), count),
        [bars(values, colour, [text for _, _, text in rows])],
        rows_height(len(rows)) - 30,
        xaxis=theme.percent_axis(axis, "", range=span) if axis.endswith("(points)") else theme.axis(axis, range=span),
        yaxis=rows_axis([name for name, _, _ in rows], lines=1),
    )


def rankings(chain: SupplyChain) -> dict[str, str]:
    """Those of RANKINGS that this chain has a use for, each in its words."""
    priced = any(participant.costs for participant in chain.participants)
    return {
        ranking: ranking.replace("Risk", _noun(chain).capitalize())
        for ranking in RANKINGS
        if priced or ranking != RANKINGS[1]
    }


def _criticality_texts(
    chain: SupplyChain, shown: list[tuple[float, Criticality]], ranking: str, funded: Collection[str]
) -> list[str]:
    entries = [entry for _, entry in shown]
    if ranking == RANKINGS[1]:
        rates = aligned_numbers([value for value, _ in shown])
        return [
            f"{r} per {chain.currency or 'unit'}, costs {money(e.cost or 0, chain.currency)}"
            for r, e in zip(rates, entries, strict=True)
        ]
    fails, risk = ranking == RANKINGS[2], entries[0].risk if entries else 0
    after = [e.risk_if_disrupted if fails else e.risk_if_operational for e in entries]
    lengths = sizes(chain, [value - risk if fails else risk - value for value in after])
    # A measure can help from afar, as a treaty or a customer's stock does. Without any costs, nobody stands out.
    has_prices = not chain.measures and any(p.costs for p in chain.participants)

    def remark(entry: Criticality) -> str:
        if fails:
            return ""
        if entry.name in funded:
            return " (funded)"
        if has_prices and not chain[entry.name].costs:
            return " (cannot be funded)"
        return "" if entry.is_open else " (not yet opened)"

    return [
        f"{length}, to {outcome}{remark(entry)}"
        for length, outcome, entry in zip(lengths, beside(chain, after, risk), entries, strict=True)
    ]


def _marked(is_funded: list[bool], plan: Collection[str]) -> str | list[str]:
    """Beside a plan, blue means funded."""
    return [theme.BLUE if funded else theme.LINK for funded in is_funded] if plan or any(is_funded) else theme.BLUE


def criticality_chart(
    chain: SupplyChain,
    entries: list[Criticality],
    ranking: str = RANKINGS[0],
    funded: Collection[str] = (),
    most: int = MOST_BARS,
    setting: str = "",
) -> Chart:
    """`funded` are marked. `setting` follows the risk that the bars start from."""
    noun = _noun(chain)
    title = ranking.replace("Risk", noun.capitalize())
    if ranking == RANKINGS[0]:
        scored = [(plotted(chain, e.removed), e) for e in entries]
        first = leaders((e.name, e.removed) for e in entries)
        title, finding = _with_unit(chain, title), f"Securing {{}} removes the most {noun}"
    elif ranking == RANKINGS[1]:
        scored = [(plotted(chain, e.removed_per_cost), e) for e in entries if e.removed_per_cost is not None]
        first = best_for_cost([(e.name, e.removed, e.cost) for e in entries if e.cost])
        title, finding = f"{title} ({rate_unit(chain)})", "Securing {} is the best value for money"
    else:
        scored = [(plotted(chain, change_of(chain, e.risk_if_disrupted - e.risk).value), e) for e in entries]
        first = leaders((e.name, e.risk_if_disrupted) for e in entries)
        title, finding = _with_unit(chain, title), "A failure of {} would hurt the most"
    shown = sorted(scored, key=lambda entry: -entry[0])[:most]
    texts = _criticality_texts(chain, shown, ranking, funded)
    figure = _ranked(
        chain,
        finding.format(names_text(first)) + tie_mark(first)
        if shown and shown[0][0] > 0
        else "No participant stands out",
        f"One participant at a time, from {reaching(chain, risk_of(chain, entries[0].risk))}{setting}"
        if entries
        else "No suppliers",
        title,
        [(entry.name, value, text) for (value, entry), text in zip(shown, texts, strict=True)],
        len(scored),
        theme.RED if ranking == RANKINGS[2] else _marked([entry.name in funded for _, entry in shown], funded),
    )
    return Chart("criticality", figure, lambda: criticality_figures(chain, entries))


def measures_chart(chain: SupplyChain, plan: Mapping[str, str], funded: Mapping[str, str] | None = None) -> Chart:
    """Measures by what they remove for their cost, with the rest of `plan`, which may hold shocks, in place."""
    values = measure_values(chain, plan)
    shown, rows = values[:MOST_BARS], []
    rates = [rate(chain, value.removed_per_cost or 0) for value in shown]
    is_funded = [value.in_plan or (funded or {}).get(value.name) == value.level for value in shown]
    removed = sizes(chain, [abs(value.removed) for value in shown])
    for value, length, figures, size, bought in zip(
        shown, rates, aligned_numbers(rates), removed, is_funded, strict=True
    ):
        effect = f"{'adds ' * (value.removed < 0)}{size}"
        paid = f"{figures} per {chain.currency or 'unit'}: {effect} for {money(value.cost, chain.currency)}"
        text = paid if value.cost else f"{effect} for free"
        rows.append((level_name(chain, value), length, text + " (funded)" * bought))
    first = best_for_cost([(level_name(chain, value), value.removed, value.cost) for value in values])
    verb, whose = ("remove", "their") if first[1:] else ("removes", "its")
    figure = _ranked(
        chain,
        f"Of the measures, {names_text(first, 'and')} {verb} the most {_noun(chain)} for {whose} cost{tie_mark(first)}"
        if first
        else f"No one measure lowers the {outcome_name(chain)}",
        f"The {outcome_heading(chain).lower()} that each measure removes for its cost{_setting(chain, plan)}",
        rate_heading(chain),
        rows,
        len(values),
        _marked(is_funded, funded or ()),
    )
    return Chart("measures", figure, lambda: measure_figures(chain, values))


def hazards_chart(chain: SupplyChain, plan: Mapping[str, str]) -> Chart:
    """Hazards by the risk that they cause, with `plan`, which may hold shocks, in place."""
    shares, name = hazard_shares(chain, plan), outcome_name(chain)
    shown = shares[:MOST_BARS]
    parts = aligned(Risk(max(entry.share, 0)) for entry in shown)
    rows = [
        (
            f"{shortened(entry.name, 24)} ({percent(entry.probability)})",
            plotted(chain, entry.caused),
            f"{size}, {part} of the {_noun(chain)}" if entry.caused >= 0 else f"{size}: it lowers the {_noun(chain)}",
        )
        for entry, size, part in zip(shown, sizes(chain, [entry.caused for entry in shown]), parts, strict=True)
    ]
    first = leaders((entry.name, entry.caused) for entry in shares)
    whole = f"Out of {risk_of(chain, shares[0].risk).in_full}{_setting(chain, plan)}" if shares else "No hazards"
    figure = _ranked(
        chain,
        f"If {names_text(first)} never struck, {percent(shares[0].share)} of the {name} would go{tie_mark(first)}"
        if shares and shares[0].caused > 0
        else f"No one hazard adds to the {name}",
        f"{whole}. Beside each name is its chance of striking",
        _with_unit(chain, f"{outcome_heading(chain)} that would go"),
        rows,
        len(shares),
        theme.RED,
    )
    return Chart("hazards", figure, lambda: hazard_figures(chain, shares))


def shared_suppliers_chart(chain: SupplyChain, plan: Mapping[str, str]) -> Chart:
    """The suppliers of several targets by the risk that they cause, with `plan`, which may hold shocks, in place."""
    shared = shared_suppliers(chain, plan)
    shown = shared[:MOST_BARS]
    rows = [
        (entry.name, plotted(chain, entry.caused), f"{size} ({entry.target_count:,} targets)")
        for entry, size in zip(shown, sizes(chain, [entry.caused for entry in shown]), strict=True)
    ]
    finding = f"No one shared supplier adds to the {outcome_name(chain)}" if shared else "The targets share no supplier"
    if shared and shared[0].caused > 0:
        first, size = leaders((entry.name, entry.caused) for entry in shared), change_of(chain, shared[0].caused).size
        finding = f"If {names_text(first)} never failed, {size} of {outcome_name(chain)} would go{tie_mark(first)}"
    note = f"What would go if each shared supplier never failed{_setting(chain, plan)}"
    axis = _with_unit(chain, f"{outcome_heading(chain)} that would go")
    figure = _ranked(chain, finding, note, axis, rows, len(shared), theme.RED)
    return Chart("shared-suppliers", figure, lambda: shared_supplier_figures(chain, shared))
