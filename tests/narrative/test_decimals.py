import pytest

from scm.model.risk_units import MoneyUnit
from scm.narrative.quantities import Change, Money, Risk, aligned, told_apart
from scm.narrative.tables import ResultTable


@pytest.mark.parametrize(
    ("risks", "expected"),
    [
        ([0.2066, 0.0717, 0.09, 0], "20.7% 7.2% 9.0% 0.0%"),
        ([0.04, 0.13], "4% 13%"),
        ([0.2066, 0.0004], "20.66% 0.04%"),
        ([0.5, 0.12341, 0.12344], "50.000% 12.341% 12.344%"),
        ([0.2066, 0.1, 3e-9], "20.66% 10.00% 0.0000003%"),
        ([0.9999999, 0.255, 1], "99.99999% 25.5% 100.0%"),
    ],
)
def test_risks_share_their_decimals_unless_that_would_misstate_one(risks, expected):
    assert " ".join(map(str, aligned(told_apart(*map(Risk, risks))))) == expected


def test_a_table_gives_each_figure_the_digits_that_it_has_in_a_sentence():
    loss = MoneyUnit(200, "£m")
    rows = [
        [Risk(0.162), Change(0.0683), Risk(0.1, unit=loss), 1.5, Money(5, "k€")],
        [Risk(0.09), Change(-0.01), Risk(0.0326, unit=MoneyUnit(100, "£m")), 0.25, Money(7.5, "k€")],
    ]
    assert ResultTable(list("abcde"), rows).texts() == [
        ["16.2%", "+6.83 points", "£20m", "1.5", "5 k€"],
        ["9%", "−1 point", "£3.26m", "0.25", "7.5 k€"],
    ]
