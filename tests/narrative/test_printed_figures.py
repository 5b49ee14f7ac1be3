"""Laws over all examples: a printed budget or switching value, typed back in, does what was said."""

import re
from dataclasses import replace

import pytest

import scm
from scm.analysis.answer import Answer
from scm.analysis.switching import COSTS, switching_values
from scm.analysis.varying import with_figure
from scm.bundled import example
from scm.formats.cells.durations import parse_days, parse_rate
from scm.formats.cells.numbers import parse_amount, parse_probability
from scm.formats.files import parse
from scm.formats.reading import Reading
from scm.model import Constraints, Plan
from scm.narrative.answer import headline_text, next_step_text, verdict_card
from scm.narrative.budgets import budget_text
from scm.narrative.business_case import switching_table
from scm.narrative.caveats import review_text
from scm.narrative.net_benefit import best_value_text
from scm.solvers import frontier
from scm.solvers.exact import solution_at
from tests.example_answers import NAMES, answer_at, curve_of
from tests.formats.books import list_book, saved

WITH_LOSSES = [name for name in NAMES if example(name).objective.has_net_benefit]


@pytest.mark.parametrize("name", NAMES)
def test_every_printed_budget_buys_the_plan_that_it_was_printed_for(name):
    chain, curve = example(name), curve_of(name)
    for point in curve.points:
        assert curve.at(parse_amount(budget_text(chain, curve, point.cost), chain.currency, ".")).plan == point.plan


@pytest.mark.parametrize("name", NAMES)
def test_the_next_step_typed_back_in_reaches_what_it_promised(name):
    chain, curve = example(name), curve_of(name)
    for point in list(curve.points)[:-1][:40]:
        text = next_step_text(answer_at(name, point.cost))
        if found := re.search(r"more, (.+?) in all\..*, to ([^ ]*\d[\d.]*\d|[^ ]*\d)", text):
            then = answer_at(name, parse_amount(found[1], chain.currency, "."))
            printed = float(re.sub(r"[^\d.]", "", found[2])) * 10**chain.money.shift if chain.objective.in_money else 0
            assert then.solution.risk < point.risk * 0.9996
            assert not printed or printed == pytest.approx(chain.objective.loss(then.solution.risk), rel=0.006)
        else:
            assert curve.points[-1].risk > point.risk * 0.9995, text


@pytest.mark.parametrize("name", WITH_LOSSES)
def test_the_budget_of_the_greatest_net_benefit_has_it(name):
    chain, curve = example(name), curve_of(name)
    typed = parse_amount(re.search("budget of (.+?):", best_value_text(chain, curve))[1], chain.currency, ".")
    assert answer_at(name, typed).net_benefit == pytest.approx(curve.best_value.net_benefit)


@pytest.mark.parametrize("name", WITH_LOSSES)
def test_at_a_printed_switching_value_the_plan_still_just_pays(name):
    answer = answer_at(name)
    chain, plan, found = answer.chain, answer.solution.plan, switching_values(answer)
    readers = {"rate": parse_rate, "length": parse_days, "delays": parse_days}
    readers |= dict.fromkeys(["loss", "daily_loss"], lambda text: parse_amount(text, chain.currency, "."))
    for switch, row in zip(found.switches, switching_table(answer, found).rows, strict=False):
        if switch.of == COSTS:
            factor = float(row[2].removesuffix(" times")) if "times" in row[2] else 1 + float(row[2][:-1]) / 100
            assert 0 <= answer.net_benefit + answer.solution.cost * (1 - factor) < 0.1 * answer.solution.cost * factor
        elif row[2] != "never":
            moved = with_figure(chain, switch.of, readers.get(switch.of.kind, parse_probability)(row[2]))
            net = moved.objective.benefit(scm.risk(moved) - scm.risk(moved, plan)) - answer.solution.cost
            assert -1e-6 <= net / answer.solution.cost < 0.1, row


@pytest.mark.parametrize("name", NAMES)
def test_the_headline_names_first_the_option_that_would_be_missed_most(name):
    answer = answer_at(name)
    chain, plan = answer.chain, answer.solution.plan
    first = max(plan, key=lambda option: scm.risk(chain, plan.without(option)))
    assert re.match(f'With [^,]+, (protect |fund "(Protect )?){re.escape(first)}', headline_text(answer))


def test_a_beaten_plan_is_followed_by_the_better_one_and_no_next_step():
    answer = answer_at("face-masks")
    poor = replace(solution_at(answer.frontier, 50), optimal=False)
    assert next_step_text(replace(answer, solution=poor)).startswith("A better plan: protect ")


def test_a_claim_of_proof_names_the_conditions():
    chain, conditions = example("face-masks"), Constraints(pinned=Plan(), excluded=("Resin works",))
    curve = frontier(chain, 60, conditions)
    answer = Answer(chain, 1e6, conditions, curve, solution_at(curve, 1e6))
    assert verdict_card(answer).remark.endswith("within this budget and the conditions")
    assert next_step_text(answer).startswith("Under these conditions, more money buys nothing")


def test_an_option_that_was_left_out_on_import_is_named_beside_the_answer():
    book = list_book(
        Links=[["Supplier", "Supplies", "Outages a year", "Outage length (days)"], ["Kiln", "Cement", 0.1, 30]],
        Options=[
            ["Option", "Type", "Applies to", "Effect", "Cost (£k)"],
            ["Sprinklers", "Fewer outages", "Kiln", 0.5, 9],
            ["Spare motor", "Shorter outages", "Kiln", 0.5, "tbc"],
        ],
    )
    chain = parse(saved(book), "cement.xlsx", Reading(accept=True)).chain
    assert review_text(chain) == '"Spare motor" was left out on import, and is in no plan.'
