from scm.model.risk_units import MoneyUnit
from scm.narrative.quantities import Change, Money, Risk
from scm.narrative.tables import ResultTable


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
