"""What is minimised, and what it amounts to."""

from dataclasses import replace

import pytest

from tests.chains import diamond
from tests.worked_examples import shops


def test_losses_make_the_objective_money():
    objective = shops().objective
    assert (objective.loss(0.2), objective.benefit(0.1)) == pytest.approx((30, 15))
    assert (objective.unit.text(0.2), objective.target_unit(50).text(0.2)) == ("30 M€", "10 M€")
    assert objective.chance_unit.text(0.2) == "20%"


def test_without_losses_it_is_a_risk_that_has_no_price():
    one, several = diamond().objective, shops(losses=False).objective
    assert (one.full_name, several.full_name) == ("Risk that Plant is disrupted", "Average risk of 2 targets")
    assert (several.loss(0.2), several.benefit(0.1), several.target_unit(2).text(0.2)) == (None, 0, "20%")


@pytest.mark.parametrize(("currency", "start"), [("M€", "30"), ("£m", "£30m"), ("", "30")])
def test_the_first_of_two_amounts_keeps_only_a_symbol_that_leads(currency, start):
    assert replace(shops(), currency=currency).objective.unit.start_text(0.2) == start
