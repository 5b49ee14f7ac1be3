"""Results as CSV and Excel, with real numbers."""

from scm.analysis.answer import Answer, constraints_text
from scm.analysis.caveats import review_figures, review_text
from scm.analysis.curve import frontier_figures
from scm.analysis.figures import Change, Entry, Figures, Money, Risk, outcome_meaning, outcome_name
from scm.analysis.gains import gains, gains_figures, unhelped_text
from scm.analysis.plans import plan_figures
from scm.analysis.scenarios import scenario_figures
from scm.analysis.stress import stress_figures
from scm.analysis.value import best_value_text, period_text
from scm.formats.cells import delimited
from scm.formats.cells.excel import Share, headings, write_sheets
from scm.report.policy_tables import policy_tables


def as_csv(figures: Figures) -> bytes:
    """Probabilities are fractions of 1."""
    header, *rows = _stored(figures)
    return delimited.write([header, *([v.value if isinstance(v, Share) else v for v in row] for row in rows)])


def results_workbook(answer: Answer) -> bytes:
    chain = answer.chain
    name = outcome_name(chain).capitalize()
    summary: dict[str, Entry] = {
        "Model": chain.name,
        "Answer": answer.sentence,
        "Budget": Money(answer.budget, chain.currency),
        "Spent": Money(answer.solution.cost, chain.currency),
        f"{name} now": answer.baseline.risk,
        f"{name} with the plan": answer.effect.risk,
        **({"Net benefit": answer.net_benefit} if chain.greatest_loss else {}),
        "Proven best": "yes" if answer.verdict[0].startswith("Yes") else "no",
        "Conditions": constraints_text(chain, answer.constraints),
    }
    everyone = gains(chain, answer.scenario) if chain.further_targets else []
    remarks = {
        "Caution": " ".join([*answer.warnings, review_text(chain)]).strip(),
        "Best value": best_value_text(chain, answer.curve),
        "Period": period_text(chain),
        "Who gains": unhelped_text(everyone) if everyone else "",
        "Meaning": outcome_meaning(chain) if name != "Risk" else "",
        "About": chain.description,
    }
    summary |= {title: text for title, text in remarks.items() if text}
    sheets = {
        "Frontier": frontier_figures(chain, answer.frontier),
        "Plan": plan_figures(chain, answer.effect, answer.constraints.pinned),
        **({"Who gains": gains_figures(chain, everyone)} if everyone else {}),
        **({"Stress test": stress_figures(chain, answer.scenario)} if chain.hazards else {}),
        "Scenarios": scenario_figures(chain),
        **policy_tables(chain),
        **({"To review": to_review} if (to_review := review_figures(chain)).rows else {}),
    }
    first = list(zip(*_stored(Figures(list(summary), [list(summary.values())])), strict=True))
    return write_sheets({"Summary": first, **{title: _stored(figures) for title, figures in sheets.items()}})


def _stored(figures: Figures) -> list[list[object]]:
    """Units move into the header, and an estimate's interval into columns of its own."""
    columns: list[list[object]] = []
    for index, title in enumerate(figures.header):
        entries = [row[index] if index < len(row) else None for row in figures.rows]
        unit = next((f" ({e.currency})" for e in entries if isinstance(e, Money) and e.currency), "")
        stake = next((e.stake for e in entries if isinstance(e, Risk | Change) and e.stake), None)
        unit = f" ({stake.currency})" if stake and stake.currency else unit
        spans = [entry.interval if isinstance(entry, Risk) else None for entry in entries]
        if any(spans) or any(isinstance(entry, Change) and not entry.exact for entry in entries):
            unit += " (estimated)"
        columns.append([*headings(title + unit), *map(_value, entries)])
        for side, end in enumerate(("from", "to") if any(spans) else ()):
            ends = (_interval_end(entry, side) for entry in entries)
            columns.append([*headings(f"{title}, 95% interval {end}"), *ends])
    return [list(row) for row in zip(*columns, strict=True)]


def _interval_end(entry: Entry, side: int) -> object:
    return _value(Risk(entry.interval[side], stake=entry.stake)) if isinstance(entry, Risk) and entry.interval else None


def _value(entry: Entry) -> object:
    if isinstance(entry, Risk | Change):
        return entry.value * entry.stake.greatest if entry.stake else Share(entry.value)
    return entry.value if isinstance(entry, Money) else entry
