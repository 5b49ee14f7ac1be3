"""Small files that would give a wrong figure if a column, a unit or a word were passed over."""

import math

import pytest

import scm
from scm.errors import InputError
from scm.formats import files
from scm.formats.reading import Reading

CHAIN = "Supplier,Customer,Input,Outages a year,Outage length (days),Loss a day|Vat,Beer,yeast,0.4,50,|Beer,,,0,1,10"


def accepted(*tables, **choices):
    uploads = [(f"{number}.csv", table.replace("|", "\n").encode()) for number, table in enumerate(tables)]
    return files.parse_together(uploads, Reading(**{"accept": True} | choices)).chain


@pytest.mark.parametrize(
    ("log", "days"),
    [
        ("Firm,Start,End,State|Vat,2012-01-01,2012-01-31,Closed|Vat,2014-01-01,2014-06-30,Cancelled", 30),
        ("Id,Version,Firm,Start,End|a,2,Vat,2012-01-01,2012-01-11|a,1,Vat,2012-01-01,2012-09-01", 10),
        ("Firm,Start,Days,Nominal output (t),Output available (t)|Vat,2012-01-01,40,200,150", 10),
        ("Firm,Actual start,Expected end,Actual end|Vat,2012-01-01,2012-01-03,2012-01-21", 20),
        ("Firm,Start,Length,Unit|Vat,2012-01-01,96,hours|Vat,2014-01-01,3,weeks", 25),
        ("Firm,Start,End|Vat,2012-01-01,not known|Vat,2014-01-01,2014-01-13", 24),
        ("Firm,Start,End,Days|Vat,2012-01-01,n/a,15|Vat,2014-01-01,2014-01-10,10", 25),
        ("Firm,Start,End|Vat,2012-01-01,2102-01-31|Vat,2014-01-01,2014-01-13", 12),
        ("Firm,Start,Days|Vat,someday,5", 200.16),
    ],
)
def test_a_log_gives_the_days_that_were_lost_in_ten_years(log, days):
    assert scm.risk(accepted(CHAIN, log, observed=["2011..2020"])) * 3653 == pytest.approx(days, rel=1e-3)


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ("Firm,Start,Days,Severity|Vat,2012-01-01,5,Minor|Vat,2014-01-01,9,Major", 'differ under "Severity"'),
        ("Firm,Start,End|Vat,2012-01-01,2012-01-05|Vat,2013-01-01,2013-01-05|Vat,2018-01-01,", "of all the days out"),
    ],
)
def test_a_log_that_may_mislead_flags_its_firm(log, words):
    assert words in accepted(CHAIN, log, observed=["2011..2020"])["Vat"].review


@pytest.mark.parametrize(
    ("options", "choices", "cost", "stock"),
    [
        ("Option,Kind,Applies to,Days,One-off cost,Upkeep per quarter|Barn,Stock,Beer,25,100,5", {}, 140, 25),
        ("Option,Kind,Applies to,Days,Effect,Cost|Barn,Spare stock,Beer,25,,100", {}, 100, 25),
        ("Option;Kind;Applies to;Days;Cost|Barn;Stock;Beer;1.000;1.500", {"decimal": ","}, 1500, 1000),
        ("Option,Kind,Applies to,Days,Cost|Barn,Stock,Beer,25,100 plus 20 a year", {}, 140, 25),
        ("Option,Kind,Applies to,Days,One-off cost,Yearly cost|Barn,Stock,Beer,25,n/a,5", {}, 0, 0),
    ],
)
def test_an_option_has_its_cost_and_its_size(options, choices, cost, stock):
    last = scm.frontier(accepted(CHAIN, options, years=["2"], discount=["0"], **choices)).points[-1]
    assert (last.cost, last.days_short) == pytest.approx((cost, 20 * math.exp(-stock / 50)), abs=1e-6)


def test_a_stock_in_tonnes_needs_the_daily_use():
    links = "Supplier,Customer,Outages a year,Duration,Our stock (tonnes){}|Vat,Beer,0.4,50,300{}"
    assert accepted(links.format(",Use per week (t)", ",70"))["Beer"].behaviour.inputs[0].stock == 30
    with pytest.raises(InputError, match="E2: it counts in tonnes"):
        accepted(links.format("", ""), accept=False)


def test_two_currencies_in_a_column_of_their_own_are_refused():
    options = "Option,Kind,Applies to,Days,Cost,Currency|Barn,Stock,Beer,5,9,GBP|Shed,Stock,Vat,5,900,SEK"
    with pytest.raises(InputError, match="one currency"):
        accepted(CHAIN, options)


@pytest.mark.parametrize(
    ("trade", "share"),
    [
        ("Partner,Commodity,Value|Andes,Tin,50|Peru,Tin,30|Chile,Tin,20|Laos,Tin,70", 0.25),
        ("Partner,Commodity,Value|EU27,Tin,65|Spain,Tin,40|Peru,Tin,10", 0.2),
        ('Area,Item,Value|China,Tin,60|"China, mainland",Tin,55|"China, Macao SAR",Tin,5|Peru,Tin,20', 0.25),
        ("Partner,Commodity,Value|World,Tin,200|Peru,Tin,50|Laos,Tin,70", 0.25),
        ("Partner,Commodity,Value|World,Tin,120|Peru,Tin,30.3|Laos,Tin,90.9", 0.25),
        ("Partner,Commodity,Quantity unit,Quantity,Value|Peru,Tin,kg,5,10|Laos,Tin,items,9,30", 0.25),
    ],
)
def test_totals_are_compared_with_their_rows(trade, share):
    assert scm.risk(accepted(trade, defaults=["probability=0"]), {"Peru": "disrupted"}) == pytest.approx(share)


def test_exports_are_not_taken_for_supplies_unasked():
    trade = "Reporter,Flow,Partner,Commodity,Value|Peru,Export,Laos,Tin,30|Chile,Export,Fiji,Tin,10"
    with pytest.raises(InputError, match="These rows are exports"):
        accepted(trade, defaults=["probability=0"], accept=False)
