"""Quantities as analysts write them, in the cell or in its caption."""

import pytest

from scm.errors import InputError
from scm.formats.cells import quantities
from scm.formats.cells.dates import parse_moment
from scm.formats.cells.grid import Cell


@pytest.mark.parametrize(
    ("text", "caption", "days"),
    [
        ("6 wks", "", 42),
        ("2", "Cover (days held, in weeks)", 2),
        ("2", "Days of cover (weeks)", 14),
        ("10", "Stock (working days)", 14),
        ("a week and a half", "", 10.5),
        ("forty-five days", "", 45),
        ("3 more weeks at each", "", 21),
        ("no stock", "Stock (weeks)", 0),
    ],
)
def test_days(text, caption, days):
    assert quantities.days(Cell("", text), caption) == pytest.approx(days)


@pytest.mark.parametrize(
    ("text", "caption", "rate"),
    [
        ("25", "Return period (years)", 0.04),
        ("18", "MTBF (months)", 2 / 3),
        ("4", "Outages per decade", 0.4),
        ("5", "Chance in a year (%)", 0.05),
        ("1 in 20", "Likelihood", 0.05),
        ("every other year", "", 0.5),
        ("never known to stop", "", 0),
    ],
)
def test_rates(text, caption, rate):
    assert quantities.rate(Cell("", text), caption) == pytest.approx(rate)


@pytest.mark.parametrize(
    ("text", "share"),
    [("half", 0.5), ("three quarters", 0.75), ("all of it", 1), ("sixty per cent", 0.6), ("1/4", 0.25)],
)
def test_shares(text, share):
    assert quantities.share(Cell("", text)) == share


@pytest.mark.parametrize(
    ("text", "amount", "power", "period"),
    [
        ("£2k a month", 2, 3, "month"),
        ("Rs. 180 crore", 180, 7, ""),
        ("a quarter of a million pounds", 250_000, None, ""),
        ("a hundred and twenty thousand", 120_000, None, ""),
    ],
)
def test_amounts(text, amount, power, period):
    cell, found = quantities.as_amount(Cell("", text), None)
    value, unit = quantities.amount_of(cell)
    assert (value, unit.scale, found) == (amount, power, period)


@pytest.mark.parametrize(
    ("read", "text", "caption"),
    [
        (quantities.days, "500", "Stock (tonnes)"),
        (quantities.days, "3 weeks or 2 months", ""),
        (quantities.days, "-3", ""),
        (quantities.as_amount, "3 weeks", None),
    ],
)
def test_what_is_no_such_quantity_is_refused(read, text, caption):
    with pytest.raises(InputError):
        read(Cell("", text), caption)


@pytest.mark.parametrize(
    ("start", "end", "order", "days"),
    [
        ("Tue 2019-02-05", "43511", "dmy", 10),
        ("Tue 2/5/2019 9 AM", "Thu 3/7/2019 9 PM", "mdy", 30.5),
        ("2019-02-05T22:00:00-06:00", "2019-02-08T06:00:00+02:00", "dmy", 2),
    ],
)
def test_the_time_between_two_moments(start, end, order, days):
    assert parse_moment(end, order) - parse_moment(start, order) == pytest.approx(days)
