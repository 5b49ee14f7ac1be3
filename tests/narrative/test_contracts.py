"""What is said of a contract, against hand arithmetic. With no action, 0.2 × 106 days are short at 10 a day."""

from dataclasses import replace

import pytest

import scm
from scm.analysis.answer import Answer
from scm.analysis.business_case import removed_by_year
from scm.analysis.switching import COSTS, Switch, switching_values
from scm.model import Constraints
from scm.narrative.business_case import switching_table, switching_text
from scm.narrative.outcome_text import outlook_text
from scm.narrative.quantities import chance_of
from tests.timed_models import contract


def funded(chain):
    return Answer(chain, 100, Constraints(), scm.frontier(chain), scm.solve(chain, 100))


def test_the_share_and_the_delay_at_which_a_contract_just_pays():
    chain = contract()
    found = switching_values(funded(chain))
    # Over two years it saves 2 × 0.2 × 10 × its share × the days from its start to day 120, and it costs 100.
    assert found.contracts == (("Contract", True, pytest.approx(25 / 99), pytest.approx(120 - 25 / 0.4)),)
    assert switching_text(chain, found).endswith(
        '"Contract" still pays if Imports takes up to 57.5 days to start, '
        "or if it covers as little as 25.3% of the need."
    )


def test_a_year_gains_only_from_when_the_contract_is_ready():
    days = [365 * share for share in removed_by_year(funded(contract(ready_months=9)))]
    assert days == pytest.approx([0.25 * 7.92, 7.92])


def test_a_zero_is_not_called_never():
    chain = contract()
    assert "No single outage leaves Water short" in outlook_text(chain, chance_of(chain, 0.0))


def test_the_share_and_the_delay_have_rows_in_the_table():
    answer = funded(contract())
    assert [list(row) for row in switching_table(answer, switching_values(answer)).rows[-2:]] == [
        ["The share of the need that Imports can cover", "40%", '"Contract" itself stops paying at 25.3%'],
        ["How long Imports takes to start", "21 days", '"Contract" itself stops paying at 57.5 days'],
    ]


@pytest.mark.parametrize(("even", "cells"), [(17, ["17 times", "2.5 times"]), (2.8, ["+180%", "+150%"])])
def test_a_row_of_costs_has_one_unit_and_rivals_are_said_to_be_within_the_budget(even, cells):
    answer = funded(contract())
    found = replace(switching_values(answer), switches=(Switch(COSTS, 1, even, 2.5, None),), has_rivals=True)
    table = switching_table(answer, found)
    assert table.header[3] == "Another plan within the budget is better value at"
    assert list(table.rows[0][2:4]) == cells
