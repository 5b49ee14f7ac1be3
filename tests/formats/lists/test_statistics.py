"""Trade and production statistics, whose amounts become shares."""

import pytest

import scm
from scm.bundled import example
from scm.countries import place_key
from scm.errors import InputError
from scm.formats import files
from scm.formats.reading import Reading

TRADE = (
    "Year,Flow,Partner,Commodity,Value|2023,Import,Peru,Zinc,90|2023,Import,Chile,Zinc,10|2024,Export,Spain,Zinc,7|"
    '2024,Import,World,Zinc,"1,000,000"|2024,Import,Peru,Zinc,"600,000.0"|2024,Import,"Korea, Rep.",Zinc,370000|'
    "2024,Import,Chile,Zinc,20000|2024,Import,Cuba,Zinc,10000|2024,Import,Fiji,Zinc,"
)
LATEST = ["Year=2024", "flow=import"]


def content(text):
    return text.replace("|", "\n").encode()


def shares(text, *defaults, **choices):
    chain = files.parse(content(text), "t.csv", Reading(defaults=["probability=0", *defaults], **choices)).chain
    return dict(chain[chain.target].behaviour.inputs[0].shares)


def test_amounts_become_shares_without_the_total():
    assert shares(TRADE, where=LATEST) == {"Peru": 0.6, "Korea, Rep.": 0.37, "Chile": 0.02, "Cuba": 0.01}
    assert shares(TRADE, where=["Year!=2024"]) == {"Peru": 0.9, "Chile": 0.1}
    assert shares(TRADE, "others=5%", where=LATEST) == {"Peru": 0.6, "Korea, Rep.": 0.37, "Others (Zinc)": 0.03}


def test_years_and_flows_are_questions_and_never_a_sum():
    found = files.survey([("t.csv", content(TRADE))])
    assert found.proposed.where == ("Year=2024", "Flow=Import")
    with pytest.raises(InputError, match="must not be added up"):
        shares(TRADE, where=["Year=2023", "Year=2024", "Flow=Import"])
    with pytest.raises(InputError, match="Peru has an amount for Zinc already"):
        shares("Partner,Commodity,Value,Port|Peru,Zinc,1,A|Peru,Zinc,2,B")


def test_a_commodity_fails_only_through_its_countries_and_can_be_planned_in_days():
    found = files.survey([("t.csv", content(TRADE))])
    assert scm.risk(found.found.chain) == pytest.approx(0.01)
    assert found.unread == []
    (offer,) = (question for question in found.questions if question.prefix == "length=")
    timed = files.survey([("t.csv", content(TRADE))], offer.answered(Reading(), "50 days")).found.chain
    assert (timed["Peru"].length, timed["Zinc"].rate) == (50, None)


def test_a_filter_that_leaves_nothing_names_what_there_is():
    with pytest.raises(InputError, match=r'leaves no row\. Under "Year" there are "2023" and "2024"'):
        shares(TRADE, where=["Year=2025"])
    with pytest.raises(InputError, match="no table that is read has that heading"):
        shares(TRADE, where=[*LATEST, "Month=1"])


def test_a_member_that_equals_the_others_together_is_a_question():
    text = "Partner,Commodity,Value|Andes,Zinc,100|Peru,Zinc,75|Chile,Zinc,25"
    with pytest.raises(InputError, match="Is it their total"):
        shares(text)
    assert shares(text, fill=["Andes:total=yes"]) == {"Peru": 0.75, "Chile": 0.25}
    assert shares(text, fill=["Andes:total=no"])["Andes"] == 0.5


def test_one_customer_for_all_rows_and_imports_from_itself():
    assert shares("Country,Tonnes|Peru,3|PRC,1", "supplies=China") == {"Peru": 0.75, "PRC (from itself)": 0.25}


def test_countries_are_known_by_their_names_and_codes():
    for names in (
        ["China", "PRC", "CN", "CHN", "people's republic of china"],
        ["Turkey", "Türkiye", "TR"],
        ["Taiwan", "Other Asia, nes"],
        ["Egypt", "Egypt, Arab Rep."],
        ["Tanzania", "United Rep. of Tanzania"],
        ["South Korea", "Korea, Rep."],
        ["North Korea", "Korea, Dem. People's Rep."],
    ):
        assert len(set(map(place_key, names))) == 1
    assert len(set(map(place_key, ["Korea, North", "Korea, Republic of", "Can", "Canada", "Congo", "DRC"]))) == 6


def test_the_minerals_example_has_the_surveys_shares_and_credits_it():
    chain = example("critical-minerals")
    assert chain["Gallium"].behaviour.inputs[0].shares["China"] == pytest.approx(750 / 762, abs=1e-3)
    assert "U.S. Geological Survey" in chain.description
