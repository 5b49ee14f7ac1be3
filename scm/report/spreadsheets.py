"""Results as CSV and Excel, with real numbers."""

from scm.analysis.answer import Answer
from scm.analysis.gains import gains
from scm.formats.cells import delimited
from scm.formats.cells.excel import Share, headings, write_sheets
from scm.model.risk_units import PERCENT
from scm.narrative.actions import constraints_text
from scm.narrative.answer import headline_text
from scm.narrative.business_case import cash_table, options_table
from scm.narrative.caveats import review_table, review_text
from scm.narrative.frontier import frontier_table
from scm.narrative.gains import gains_table, unhelped_text
from scm.narrative.hazards import stress_table
from scm.narrative.net_benefit import best_value_text, cash_text, net_benefit, period_text
from scm.narrative.plans import plan_table
from scm.narrative.quantities import Change, Money, Risk, chance_of, risk_of
from scm.narrative.scenarios import saved_stops, scenario_table
from scm.narrative.stops import stops_table
from scm.narrative.tables import Entry, ResultTable
from scm.report.policy_tables import policy_tables


def as_csv(table: ResultTable) -> bytes:
    """Probabilities are fractions of 1."""
    header, *rows = _stored(table)
    return delimited.write([header, *([v.value if isinstance(v, Share) else v for v in row] for row in rows)])


def results_workbook(answer: Answer) -> bytes:
    chain = answer.chain
    name = chain.objective.name.capitalize()
    summary: dict[str, Entry] = {
        "Model": chain.name,
        "Answer": headline_text(answer),
        "Budget": Money(answer.budget, chain.money),
        "Spent": Money(answer.solution.cost, chain.money),
        f"{name} now": risk_of(chain, answer.baseline.risk),
        f"{name} with the plan": risk_of(chain, answer.effect.risk),
        **(_days_short(answer) if chain.objective.has_days_and_money else {}),
        **({"Net benefit": net_benefit(answer)} if chain.objective.in_money else {}),
        "Proven best": "yes" if answer.proven_best else "no",
        "Conditions": constraints_text(chain, answer.constraints),
    }
    everyone = gains(chain, answer.scenario) if chain.further_targets else []
    remarks = {
        "Caution": " ".join([*answer.warnings, review_text(chain)]).strip(),
        "Best value": best_value_text(chain, answer.curve),
        "Cash": cash_text(chain, answer.solution.plan),
        "Period": period_text(chain),
        "Who gains": unhelped_text(everyone) if everyone else "",
        "Meaning": chain.objective.definition if chain.objective.in_money or chain.further_targets else "",
        "About": chain.description,
    }
    summary |= {title: text for title, text in remarks.items() if text}
    sheets = {
        "Frontier": frontier_table(chain, answer.frontier),
        "Plan": plan_table(chain, answer.effect, answer.constraints.pinned),
        **({"Options": options_table(answer)} if chain.objective.in_money else {}),
        **({"Cash by year": cash_table(answer)} if chain.years or chain.objective.in_money else {}),
        **({"Who gains": gains_table(chain, everyone)} if everyone else {}),
        **({"Stress test": stress_table(chain, answer.scenario)} if chain.hazards else {}),
        "Scenarios": scenario_table(chain),
        **({"Stops": stops_table(chain, saved_stops(chain))} if saved_stops(chain) else {}),
        # Programs that read these results know the sheet of notes as Sources.
        **{"Sources" if title == "Notes" else title: table for title, table in policy_tables(chain).items()},
        **({"To review": to_review} if (to_review := review_table(chain)).rows else {}),
    }
    first = list(zip(*_stored(ResultTable(list(summary), [list(summary.values())])), strict=True))
    return write_sheets({"Summary": first, **{title: _stored(table) for title, table in sheets.items()}})


def _days_short(answer: Answer) -> dict[str, Entry]:
    risks = {"now": answer.baseline.risk, "with the plan": answer.effect.risk}
    return {f"Shortage a year {when}": chance_of(answer.chain, risk) for when, risk in risks.items()}


def _stored(table: ResultTable) -> list[list[object]]:
    """Units move into the header, and an estimate's interval into columns of its own."""
    columns: list[list[object]] = []
    for index, title in enumerate(table.header):
        entries = [row[index] if index < len(row) else None for row in table.rows]
        unit = next((f" ({symbol})" for symbol in map(_symbol, entries) if symbol), "")
        spans = [entry.interval if isinstance(entry, Risk) else None for entry in entries]
        if any(spans) or any(isinstance(entry, Change) and not entry.exact for entry in entries):
            unit += " (estimated)"
        columns.append([*headings(title + unit), *map(_value, entries)])
        for side, end in enumerate(("from", "to") if any(spans) else ()):
            ends = (_interval_end(entry, side) for entry in entries)
            columns.append([*headings(f"{title}, 95% interval {end}"), *ends])
    return [list(row) for row in zip(*columns, strict=True)]


def _symbol(entry: Entry) -> str:
    """A percentage needs none, since the format of its cell shows it."""
    if isinstance(entry, Risk | Change):
        return "" if entry.unit == PERCENT else entry.unit.symbol
    return entry.currency if isinstance(entry, Money) else ""


def _interval_end(entry: Entry, side: int) -> object:
    return _value(Risk(entry.interval[side], unit=entry.unit)) if isinstance(entry, Risk) and entry.interval else None


def _value(entry: Entry) -> object:
    if isinstance(entry, Risk | Change):
        return Share(entry.value) if entry.unit == PERCENT else entry.value * entry.unit.scale
    return entry.value if isinstance(entry, Money) else entry
