"""Results as CSV and Excel, with real numbers."""

from scm.analysis.answer import Answer, constraints_text, frontier_figures
from scm.analysis.caveats import review_figures, review_text
from scm.analysis.figures import Change, Entry, Figures, Money, Risk
from scm.analysis.plans import plan_figures
from scm.analysis.scenarios import scenario_figures
from scm.formats import delimited
from scm.formats.excel import Share, headings, write_sheets


def as_csv(figures: Figures) -> bytes:
    """Probabilities are fractions of 1."""
    header, *rows = _stored(figures)
    return delimited.write([header, *([v.value if isinstance(v, Share) else v for v in row] for row in rows)])


def results_workbook(answer: Answer) -> bytes:
    chain = answer.chain
    summary: dict[str, Entry] = {
        "Model": chain.name,
        "Answer": answer.sentence,
        "Budget": Money(answer.budget, chain.currency),
        "Spent": Money(answer.solution.cost, chain.currency),
        "Risk now": answer.baseline.risk,
        "Risk with the plan": answer.effect.risk,
        "Proven best": "yes" if answer.solution.optimal else "no",
        "Conditions": constraints_text(chain, answer.constraints),
    }
    summary |= {title: text for title, text in (("Caution", review_text(chain)), ("About", chain.description)) if text}
    to_review = review_figures(chain)
    return write_sheets(
        {
            "Summary": list(zip(*_stored(Figures(list(summary), [list(summary.values())])), strict=True)),
            "Frontier": _stored(frontier_figures(chain, answer.frontier)),
            "Plan": _stored(plan_figures(chain, answer.effect, answer.constraints.pinned)),
            "Scenarios": _stored(scenario_figures(chain)),
            **({"To review": _stored(to_review)} if to_review.rows else {}),
        }
    )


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
            ends = (span and _value(Risk(span[side], stake=stake)) for span in spans)
            columns.append([*headings(f"{title}, 95% interval {end}"), *ends])
    return [list(row) for row in zip(*columns, strict=True)]


def _value(entry: Entry) -> object:
    if isinstance(entry, Risk | Change):
        return entry.value * entry.stake.greatest if entry.stake else Share(entry.value)
    return entry.value if isinstance(entry, Money) else entry
