import random

import pytest

from scm.currency import money
from scm.errors import InputError
from scm.formats.cells.numbers import as_percent, parse_amount, parse_probability, unambiguous


@pytest.mark.parametrize("text", ["0.25", "0,25", "25%", "25 %", " ,25 ", "0,250", "2.5e-1", "25,000%", "２５％"])
def test_ways_to_write_a_quarter(text):
    assert parse_probability(text) == 0.25


@pytest.mark.parametrize("text", ["5", "120%", "-0.1", "nan", "1/4", "0.2.5", "", "0 25", "25%%"])
def test_what_is_not_a_probability_is_refused(text):
    with pytest.raises(InputError, match="not a probability"):
        parse_probability(text)


@pytest.mark.parametrize(
    ("text", "value"),
    {
        **{
            "1 200": 1200,
            "1\u202f200,5": 1200.5,
            "1'200": 1200,
            "1,200.50": 1200.5,
            "1.200,50": 1200.5,
            "1.200.000": 1.2e6,
        },
        **{"12,34,567": 1234567, "45,5": 45.5, "0,125": 0.125, "1200,000": 1200, "1e3": 1000, "120 k€": 120},
    }.items(),
)
def test_ways_to_write_an_amount(text, value):
    assert parse_amount(text, "k€") == value


@pytest.mark.parametrize(
    "text",
    ["1,200", "1.200", "12 34", "1,2,3", "$5k", "-3", "(3)", "10²", "inf", "1e999", "5 €", "$5", "5%", "1,200,5"],
)
def test_an_amount_that_could_be_another_number_is_refused(text):
    with pytest.raises(InputError) as error:
        parse_amount(text, "k€")
    assert text in str(error.value)


def test_what_is_shown_for_editing_reads_back_the_same():
    rng = random.Random(0)
    for value in [
        1.234,
        100,
        0,
        1e-9,
        *(round(rng.random() * 10 ** rng.randint(0, 7), rng.randint(0, 17)) for _ in range(300)),
    ]:
        assert parse_amount(unambiguous(value), "") == value
        assert parse_probability(as_percent(value % 1)) == value % 1


def test_an_amount_can_be_typed_as_it_is_shown():
    assert [parse_amount(money(1250, unit), unit) for unit in ("£k", "k€", "$")] == [1250] * 3
    with pytest.raises(InputError, match="counts in £k"):
        parse_amount("£50", "£k")
