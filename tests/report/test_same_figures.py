"""A law over all examples: the command and every file give the figures of the page's sentences and cards."""

import csv
import io
import json

import openpyxl
import pytest

import scm
from scm.analysis.answer import Answer
from scm.analysis.budgets import opening_budget
from scm.bundled import EXAMPLES, example
from scm.charts.frontier import frontier_chart
from scm.cli import main
from scm.currency import money
from scm.model import Constraints
from scm.narrative.answer import answer_cards, headline_text, next_step_text, risks_of
from scm.report.briefing import briefing
from scm.report.note import note
from scm.report.spreadsheets import as_csv, results_workbook
from scm.solvers import Options, solve
from scm.solvers.dispatch import read_off
from scm.text import plain_number
from tests.chains import ROOT
from tests.report.documents import briefing_text, note_text, without_slow_parts, words

CASES = [*((name, "exact") for name in EXAMPLES), ("paper-4-1-1", "pyomo"), ("paper-4-1-1", "ga")]
PATIENCE = 600


def on_the_page(chain, options):
    curve = scm.frontier(chain)
    budget = opening_budget(chain, curve)
    if options.method == "exact":
        return Answer(chain, budget, Constraints(), curve, read_off(chain, curve, budget, Constraints(), PATIENCE))
    return Answer(chain, budget, Constraints(), curve, solve(chain, budget, options))


def starting_with(heading, row):
    return next(value for title, value in row.items() if title.startswith(heading))


@pytest.mark.parametrize(("name", "method"), CASES)
def test_every_way_out_gives_the_figures_of_the_page(name, method, monkeypatch, capsys):
    without_slow_parts(monkeypatch)
    chain, options = example(name), Options(method=method, solver="scip", time_limit=PATIENCE)
    answer, objective = on_the_page(chain, options), chain.objective
    cards, after = {card.label: card for card in answer_cards(answer)}, risks_of(answer)[1]
    assert after.short in " ".join([headline_text(answer), *(card.value for card in cards.values())])

    def check(cost, outcome):
        """An unrounded cost and outcome, as a file has them, print as the page does."""
        assert money(float(cost), chain.money) == cards["Spent"].value
        scale = objective.unit.scale if objective.in_money or objective.in_days else 1
        assert objective.unit.text(float(outcome) / scale, after.digits) == after.short

    command = ["solve", str(ROOT / "data" / f"{name}.json"), f"--budget={plain_number(answer.budget)}"]
    command += [f"--method={method}", "--solver=scip", f"--time-limit={PATIENCE}"]
    assert main([*command, "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["plan"] == answer.solution.plan
    check(data["cost"], data["loss"] or data["days_short"] or data["risk"])
    assert main(command) == 0
    printed = words(capsys.readouterr().out)
    assert words(f"for {cards['Spent'].value}.") in printed
    assert words(after.in_full) in printed

    curve = as_csv(frontier_chart(chain, answer.curve, answer.budget).numbers())
    steps = csv.DictReader(curve.decode("utf-8-sig").splitlines())
    step = [row for row in steps if float(starting_with("Cost", row)) <= answer.budget][-1]
    check(starting_with("Cost", step), starting_with(objective.heading, step))

    sheet = dict(openpyxl.load_workbook(io.BytesIO(results_workbook(answer)))["Summary"].values)
    assert sheet["Answer"] == headline_text(answer)
    check(starting_with("Spent", sheet), starting_with(f"{objective.name.capitalize()} with the plan", sheet))
    if "Net benefit" in cards:
        assert cards["Net benefit"].value.endswith(
            money(float(f"{starting_with('Net benefit', sheet):.3g}"), chain.money)
        )

    text = note_text(note(answer, PATIENCE))
    assert briefing_text(briefing(answer, options, PATIENCE), only_summary=True) == text
    assert len(text.split()) <= 900
    for part in (headline_text(answer), next_step_text(answer), *map(" ".join, cards.values())):
        assert words(part) in text
    for option, state in answer.solution.plan.items():
        assert option in text
        assert words(money(chain.for_sale(option)[state], chain.money)) in text
