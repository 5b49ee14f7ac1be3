"""Whether a plan would hold, in words."""

from dataclasses import replace

from scm.analysis.uncertainty import Robustness, robustness
from scm.model import Constraints, Plan
from scm.narrative.uncertainty import range_text, regret_text, worst_case_text
from tests.worked_examples import two_products

SPREAD = Robustness((0,), (0.1,), (0.2,), {}, (1.234 / 400,) * 10, True)


def test_regret_in_money_is_rounded_up():
    assert (
        regret_text(two_products(), SPREAD)
        == "This plan stays within 1.3 M€ of the least expected loss in 9 of 10 trials."
    )


def test_a_cached_result_is_worded_in_the_new_currency_and_period():
    edited = replace(two_products(), currency="kr", period="month")
    old, new = (robustness(chain, 0, Plan(), Constraints(), [0], draws=2) for chain in (two_products(), edited))
    assert old == new
    assert range_text(edited, SPREAD, 0) == "between 40 kr and 80 kr a month"
    assert "loses 1.23 kr against" in worst_case_text(edited, SPREAD)
