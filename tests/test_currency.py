import pytest

from scm.currency import Currency, money, short_label
from scm.errors import InputError
from scm.formats.cells.numbers import parse_amount
from tests.timed_models import firm, timed


@pytest.mark.parametrize(
    ("label", "size", "amount", "text"),
    [
        ("EUR", 3e7, 10_800_000, "€10.8m"),
        ("EUR", 6e6, 1_584_100, "€1.58m"),
        ("EUR", 6e6, 1234, "€0.00123m"),
        ("EUR", 5e5, 80_000, "€80k"),
        ("EUR", 900, 45.5, "€45.5"),
        ("k€", 8000, 5987.3, "€5.99m"),
        ("k€", 800, 45.5, "45.5 k€"),
        ("million EUR", 40, 18.5, "€18.5m"),
        ("thousand CHF", 800, 45.5, "45.5k CHF"),
        ("£k", 8e6, -2.5e6, "−£2.5bn"),
        ("CHF", 6e6, 2e6, "2m CHF"),
        ("", 6e6, 2e6, "2m"),
        ("", 6e4, 12_345, "12\u202f345"),
        ("staff days", 6e6, 2e6, "2\u202f000\u202f000 staff days"),
    ],
)
def test_amounts_read_as_people_write_them(label, size, amount, text):
    assert money(amount, Currency.for_amounts(label, size, False)) == text


@pytest.mark.parametrize(
    ("text", "label", "amount"),
    [
        ("2m", "EUR", 2e6),
        ("€2m", "k€", 2000),
        ("80k", "M€", 0.08),
        ("1.5 million", "", 1.5e6),
        ("2 M€", "k€", 2000),
        ("2m EUR", "EUR", 2e6),
        ("€900", "EUR", 900),
        ("£80k", "£k", 80),
    ],
)
def test_typed_amounts_are_brought_to_the_models_unit(text, label, amount):
    assert parse_amount(text, label) == amount


@pytest.mark.parametrize(("text", "label"), [("$2m", "EUR"), ("2m", "staff days"), ("m", "EUR")])
def test_an_amount_in_another_unit_is_refused(text, label):
    with pytest.raises(InputError):
        parse_amount(text, label)


@pytest.mark.parametrize(("text", "amount"), [("€80k", 80_000), ("$2m", 2e6), ("2m EUR", 2e6)])
def test_a_model_without_a_currency_keeps_the_scale_of_an_amount(text, amount):
    assert parse_amount(text, "") == amount


@pytest.mark.parametrize("label", ["thousand EUR", "EUR", "USD m", "k€", "CHF", "million CHF", "units"])
def test_an_amount_with_the_short_label_reads_back(label):
    assert parse_amount(f"5 {short_label(label)}", label) == 5


@pytest.mark.parametrize(("yearly", "shown"), [(0.05, "0.05"), (0.35, "0.35"), (0.4, "0.4"), (1.844, "1.84")])
def test_a_small_running_cost_is_not_rounded_out_of_recognition(yearly, shown):
    stock = {"name": "Stock", "protects": "Works", "against": "everything", "days": 30, "cost": 25, "yearly": yearly}
    chain = timed(firm("Works", 0.1, 30), measures=[stock], currency="M€", appraisal={"years": 10, "discount": 0})
    assert money(yearly, chain.money) == f"{shown} M€"
