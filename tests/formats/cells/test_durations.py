import pytest

from scm.errors import InputError
from scm.formats.cells.durations import parse_days, parse_rate
from scm.text import days_text, rate_text


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("45", 45),
        ("6 weeks", 42),
        ("2 months", 60),
        ("a year", 365),
        ("1,5 Months", 45),
        ("12h", 0.5),
        ("two weeks", 14),
    ],
)
def test_lengths_as_people_say_them(text, days):
    assert parse_days(text) == parse_days(days_text(days)) == days


@pytest.mark.parametrize(
    ("text", "rate"),
    [
        ("twice in 10 years", 0.2),
        ("1 in 20 years", 0.05),
        ("1-in-20 years", 0.05),
        ("once every 3 years", 1 / 3),
        ("every 4 years", 0.25),
        ("3 times a year", 3),
        ("once a month", 12),
        ("twice a decade", 0.2),
        ("0.37/year", 0.37),
        ("0,25", 0.25),
        ("never", 0),
    ],
)
def test_rates_as_people_say_them(text, rate):
    assert parse_rate(text) == pytest.approx(rate, rel=1e-14)
    assert parse_rate(rate_text(rate)) == pytest.approx(rate, rel=1e-9)


@pytest.mark.parametrize("text", ["-5", "soon", "weeks", "2 m", "3 to 5 days", "10%", "1,200"])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError, match=text):
        parse_days(text)


@pytest.mark.parametrize("text", ["1 in 20", "often", "twice", "once in 0 years", "2 months", "5%"])
def test_what_is_no_rate_is_refused(text):
    with pytest.raises(InputError, match="does not say how often"):
        parse_rate(text)
