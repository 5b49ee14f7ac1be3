"""Causes and measures, each ranked by what it does to the outcome."""

from collections.abc import Collection, Mapping

from scm.analysis.criticality import Criticality
from scm.analysis.dependence import dependent_targets
from scm.analysis.measures import measure_values
from scm.analysis.ties import best_for_cost, leaders
from scm.charts import theme
from scm.charts.rows import MOST_BARS, beside, first_of, rows_height, sizes
from scm.charts.theme import Chart, Json, bars, plotted, rows_axis
from scm.currency import money
from scm.inference import is_exact
from scm.model import SupplyChain
from scm.narrative.criticality import criticality_table
from scm.narrative.measures import level_name, measure_table
from scm.narrative.outcome_text import reaching
from scm.narrative.quantities import change_of, risk_of
from scm.narrative.rates import rate, rate_heading, rate_suffix, rate_unit
from scm.narrative.ties import names_text, tie_mark
from scm.text import counted, listing, significant

PROTECTED, PER_COST, FAILED = "protected", "per cost", "failed"
# The ways to rank participants, each with the words that follow "Risk" or "Loss".
RANKINGS = {PROTECTED: "removed if it never failed", PER_COST: "removed per cost", FAILED: "added if it fails"}


def _padded(values: list[float], room: float = 0.3) -> list[float]:
    """An axis range with room for the figures beside the bars."""
    low, high = min([0, *values]), max([0, *values])
    return [low - (high - low) * room * (low < 0), high + (high - low) * room or 1]


def _setting(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    """What the figures assume, for a chart that stands alone."""
    funded = sum(state in chain.for_sale(name) for name, state in plan.items())
    parts = [counted(count, noun) for count, noun in ((funded, "option"), (len(plan) - funded, "shock")) if count]
    assumed = f", with {listing(parts)} in place" if plan else ", with no action"
    return assumed + ("" if is_exact(chain) else " (estimated)")


def _ranked(
    chain: SupplyChain,
    finding: str,
    note: str,
    axis: str,
    rows: list[tuple[str, float, str]],
    count: int,
    colour: str | list[str],
    of_rates: bool = False,
) -> Json:
    """A bar for each name, value and text: the first of `count`. Each text starts with the length of its bar.

    The values are differences between outcomes, unless they are `of_rates`, whose unit the `axis` must name.
    """
    values = [value for _, value, _ in rows]
    span = _padded(values, max([0.45, *(len(text) / 45 for _, _, text in rows)]))
    return theme.figure(
        chain,
        finding,
        note + first_of(len(rows), count),
        [bars(values, colour, [text for _, _, text in rows])],
        rows_height(len(rows)) - 30,
        xaxis=theme.axis(axis, range=span)
        if of_rates
        else theme.difference_axis(axis, chain.objective.unit, range=span),
        yaxis=rows_axis([name for name, _, _ in rows], lines=1),
    )


def _ranking_title(chain: SupplyChain, ranking: str) -> str:
    return f"{chain.objective.noun.capitalize()} {RANKINGS[ranking]}"


def rankings(chain: SupplyChain) -> dict[str, str]:
    """Those of RANKINGS that this chain has a use for, each in its words."""
    priced = any(participant.costs for participant in chain.participants)
    return {ranking: _ranking_title(chain, ranking) for ranking in RANKINGS if priced or ranking != PER_COST}


def _criticality_texts(
    chain: SupplyChain, shown: list[tuple[float, Criticality]], ranking: str, funded: Collection[str]
) -> list[str]:
    entries = [entry for _, entry in shown]
    if ranking == PER_COST:
        rates = [significant(value) for value, _ in shown]
        return [
            f"{r}{rate_suffix(chain)}, costs {money(e.cost or 0, chain.money)}"
            for r, e in zip(rates, entries, strict=True)
        ]
    fails, risk = ranking == FAILED, entries[0].risk if entries else 0
    after = [e.risk_if_disrupted if fails else e.risk_if_operational for e in entries]
    lengths = sizes(chain, [value - risk if fails else risk - value for value in after])
    # A measure can help from afar, as a treaty or a customer's stock does. Without any costs, nobody stands out.
    has_prices = not chain.measures and any(p.costs for p in chain.participants)

    reach = dependent_targets(chain, {})

    def remark(entry: Criticality) -> str:
        if entry.name in chain.hazard_by_name:
            return " (a hazard)"
        if fails:
            return ""
        if entry.name in funded:
            return " (funded)"
        if has_prices and not chain[entry.name].costs:
            return " (cannot be funded)"
        if (targets := reach[entry.name].bit_count()) > 1:
            return f" ({targets:,} targets)"
        return "" if entry.is_open else " (not yet brought in)"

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
    ranking: str = PROTECTED,
    funded: Collection[str] = (),
    most: int = MOST_BARS,
    setting: str = "",
) -> Chart:
    """`funded` are marked. `setting` follows the risk that the bars start from."""
    title = _ranking_title(chain, ranking)
    if ranking == PROTECTED:
        scored = [(plotted(chain, e.removed), e) for e in entries]
        first = leaders((e.name, e.removed) for e in entries)
        verb, noun = "cause" if first[1:] else "causes", chain.objective.noun
        finding = f"{{}} {verb} the most {noun}" if chain.hazards else f"Protecting {{}} removes the most {noun}"
    elif ranking == PER_COST:
        scored = [(rate(chain, e.removed_per_cost), e) for e in entries if e.removed_per_cost is not None]
        first = best_for_cost([(e.name, e.removed, e.cost) for e in entries if e.cost])
        title, finding = f"{title} ({rate_unit(chain)})", "Protecting {} is the best value for money"
    else:
        scored = [(plotted(chain, change_of(chain, e.risk_if_disrupted - e.risk).value), e) for e in entries]
        first = leaders((e.name, e.risk_if_disrupted) for e in entries)
        finding = (
            "{} would hurt the most" if chain.hazard_by_name.keys() & first else "A failure of {} would hurt the most"
        )
    shown = sorted(scored, key=lambda entry: -entry[0])[:most]
    texts = _criticality_texts(chain, shown, ranking, funded)
    figure = _ranked(
        chain,
        finding.format(names_text(first, "and" if chain.hazards and ranking == PROTECTED else "or")) + tie_mark(first)
        if shown and shown[0][0] > 0
        else "No participant stands out",
        f"One {'cause' if chain.hazards else 'participant'} at a time, "
        f"from {reaching(chain, risk_of(chain, entries[0].risk))}{setting}"
        if entries
        else "No suppliers",
        title,
        [(entry.name, value, text) for (value, entry), text in zip(shown, texts, strict=True)],
        len(scored),
        theme.RED if ranking == FAILED else _marked([entry.name in funded for _, entry in shown], funded),
        of_rates=ranking == PER_COST,
    )
    return Chart("criticality", figure, lambda: criticality_table(chain, entries))


def measures_chart(chain: SupplyChain, plan: Mapping[str, str], funded: Mapping[str, str] | None = None) -> Chart:
    """Measures by what they remove for their cost, with the rest of `plan`, which may include shocks, in place."""
    values = measure_values(chain, plan)
    shown, rows = values[:MOST_BARS], []
    rates = [rate(chain, value.removed_per_cost or 0) for value in shown]
    is_funded = [value.in_plan or (funded or {}).get(value.name) == value.level for value in shown]
    removed = sizes(chain, [abs(value.removed) for value in shown])
    for value, length, rate_text, size, bought in zip(
        shown, rates, map(significant, rates), removed, is_funded, strict=True
    ):
        effect = f"{'adds ' * (value.removed < 0)}{size}{' a year' * bool(chain.years or chain.objective.in_days)}"
        paid = f"{rate_text}{rate_suffix(chain)}: {effect} for {money(value.cost, chain.money)}"
        text = paid if value.cost else f"{effect} for free"
        rows.append((level_name(chain, value), length, text + " (funded)" * bought))
    first = best_for_cost([(level_name(chain, value), value.removed, value.cost) for value in values])
    verb, whose = ("remove", "their") if first[1:] else ("removes", "its")
    noun, objective = chain.objective.noun, chain.objective
    what = f"{objective.name} {objective.horizon or objective.unit.per_period}".strip()
    figure = _ranked(
        chain,
        f"Of the measures, {names_text(first, 'and')} {verb} the most {noun} for {whose} cost{tie_mark(first)}"
        if first
        else f"No one measure lowers the {chain.objective.name}",
        f"The {what} that each measure removes for its cost{_setting(chain, plan)}",
        rate_heading(chain),
        rows,
        len(values),
        _marked(is_funded, funded or ()),
        of_rates=True,
    )
    return Chart("measures", figure, lambda: measure_table(chain, values))
