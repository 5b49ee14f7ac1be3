import pytest

import scm
from scm.analysis.business_case import Role, alternatives, cheaper_and_better
from scm.analysis.switching import COSTS, switching_values
from scm.analysis.varying import with_figure
from scm.bundled import example
from scm.narrative.business_case import cash_table, switching_text
from tests.timed_models import Definition, firm, needs, timed
from tests.worked_examples import answer_for

ANNUITY = 1 + 1 / 1.25


def stockpiles():
    """With no action 20 days are short a year, at 10 a day. The levels leave 10 days and 8."""
    levels = [{"name": "Small", "days": 50, "cost": 42, "yearly": 10}, {"name": "Large", "days": 60, "cost": 120}]
    return timed(
        firm("Resin", 0.2, 100, spread=0),
        firm("Saline", None, None, needs("Resin"), daily_loss=10),
        measures=[{"name": "Stock", "protects": "Saline", "against": "everything", "levels": levels}],
        appraisal={"years": 2, "discount": 0.25},
    )


def test_the_table_of_options_and_the_cheaper_plan():
    answer = answer_for(stockpiles(), 120)
    found = alternatives(answer)
    assert [one.roles for one in found] == [(Role.NOTHING,), (Role.BEST_WITHIN, Role.BEST_OF_ALL), (Role.THE_PLAN,)]
    assert [one.net_benefit for one in found] == pytest.approx([0, 100 * ANNUITY - 60, 120 * ANNUITY - 120])
    assert cheaper_and_better(answer).point.plan == {"Stock": "Small"}
    assert cheaper_and_better(answer_for(stockpiles(), 60)) is None


def test_the_cash_by_year_adds_up_to_the_net_benefit():
    rows = cash_table(answer_for(stockpiles(), 60)).rows
    assert [row[1].value for row in rows] == [52, 10]
    assert sum(row[-1].value for row in rows) == pytest.approx(100 * ANNUITY - 60)


def test_switching_values_by_hand():
    found = switching_values(answer_for(stockpiles(), 60))
    even = {switch.of.kind: switch.breaks_even for switch in found.switches}
    assert even == pytest.approx({"rate": 0.2 / 3, "daily_loss": 10 / 3, "length": 50 / 3, "costs": 3})
    text = switching_text(stockpiles(), found)
    assert text.startswith("The plan still just pays if ")
    assert text.endswith("or if all costs are 3 times as high.")


@pytest.mark.parametrize("chain", [example("hospital-supplies"), stockpiles()], ids=lambda chain: chain.name)
def test_at_each_switching_value_the_net_benefit_is_zero_or_two_plans_tie(chain):
    answer = answer_for(chain, scm.frontier(chain).best_value.cost)
    annuity = sum((1 + chain.discount) ** -year for year in range(chain.years))

    def net(switch, value, point):
        world = chain if switch.of == COSTS else with_figure(chain, switch.of, value)
        risk = Definition(world).risk if chain.name == "Timed" else lambda plan: scm.risk(world, plan)
        most = 365 * sum(world[name].daily_loss for name in world.targets)
        return annuity * most * (risk({}) - risk(point.plan)) - point.cost * (value if switch.of == COSTS else 1)

    switches, own = switching_values(answer).switches, answer.solution.point
    even, ties = [s for s in switches if s.breaks_even], [s for s in switches if s.ties]
    assert even
    assert ties or chain.name == "Timed"
    assert [net(s, s.breaks_even, own) for s in even] == pytest.approx([0] * len(even), abs=0.01)
    assert [net(s, s.ties, own) for s in ties] == pytest.approx([net(s, s.ties, s.rival) for s in ties], abs=0.01)


def test_a_plan_that_is_off_the_curve_today_is_found_as_a_rival():
    def product(name, loss):
        return firm(f"{name} maker", 0.2, 50), firm(name, None, None, needs(f"{name} maker"), daily_loss=loss)

    stocks = [{"name": f"{n} stock", "protects": n, "against": "everything", "days": 50, "cost": 20} for n in "AB"]
    chain = timed(*product("A", 10), *product("B", 4), measures=stocks, targets=["A", "B"])
    # The two stocks save the same days for the same cost, so they tie where the two losses are equal.
    ties = {(s.of.kind, s.of.owner): (s.ties, s.rival) for s in switching_values(answer_for(chain, 20)).switches}
    value, rival = ties["daily_loss", "A"]
    assert (value, list(rival.plan)) == (pytest.approx(4), ["B stock"])
    assert ties["rate", "A maker"][0] < 0.2 * 4 / 10 * 1.02
