import pytest

from scm.currency import money
from scm.text import percent, percents_apart, suggestion


@pytest.mark.parametrize(
    ("probability", "shown"),
    [(0, "0%"), (2e-12, "0.0000000002%"), (1e-40, "under 0.0000000001%"), (0.99996, "99.996%"), (1, "100%")],
)
def test_only_an_impossibility_reads_as_zero(probability, shown):
    assert percent(probability) == shown


def test_figures_that_differ_get_the_digits_that_show_it():
    assert percents_apart(0.25, 0.2500004) == ("25%", "25.00004%")
    assert percents_apart(0.119, 0.0261) == ("11.9%", "2.61%")
    assert percents_apart(0.1 + 0.2, 0.3) == ("30%", "30%")


def test_pounds_and_dollars_stand_before_the_figure():
    assert [money(50, unit) for unit in ("£k", "$", "k€", "thousand £", "")] == [
        "£50k",
        "$50",
        "50 k€",
        "50 thousand £",
        "50",
    ]


def test_a_near_name_is_suggested_and_a_far_one_is_not():
    assert suggestion("Resn", ["Plant", "Resin"]) == ' Did you mean "Resin"?'
    assert suggestion("Quartz", ["Plant", "Resin"]) == ""
