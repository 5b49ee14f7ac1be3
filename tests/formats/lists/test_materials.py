"""Lists whose tiers meet at materials, and whose losses are by product."""

import math

import pytest

from scm.errors import InputError
from scm.formats import files
from scm.formats.reading import Reading
from scm.inference import risks
from tests.formats.books import book_of, noted

PLAIN = (
    "Supplier;Goes into;Material;Risk|Cell;Works;Chlorine;0.1|Plant;Works;Chlorine;0.2|Mine;Chlorine;Salt;0.3|Works;;;0"
)
TIMED = (
    "Supplier;Goes into;Material;Share;Our stock (days);Outages a year;Outage length (days)|"
    "Cell;Works;Bleach;100%;{stock};0.2;73|Mine;Bleach;Salt;100%;0;0.5;73|Mill;Works;Lime;100%;0;0.1;73"
)
LOSSES = "End product;Used for;Cost of shortage (€k per day)|Bleach;Disinfection;10|Lime;Softening;2"
OPTIONS = "Option;Type;Applies to;Cost (€k);New supply (% of demand)|"
TERMS = {"years": ["1"], "discount": ["0%"]}


def read(*tables, **choices):
    return files.parse(book_of(*tables), "list.xlsx", Reading(**choices))


def survey(*tables, **choices):
    return files.survey([("list.xlsx", book_of(*tables))], Reading(**choices))


def test_a_material_needs_one_of_its_makers_and_what_goes_into_it():
    found = read(PLAIN)
    assert found.chain.targets == ("Works",)
    assert risks(found.chain, [{}])[0] == pytest.approx(1 - (1 - 0.1 * 0.2) * 0.7)


def test_the_offer_reads_it_as_an_end_product():
    reading = Reading(defaults=["probability=0"])
    (offer,) = (question for question in survey(PLAIN).questions if question.choice == "keep")
    kept = files.parse(book_of(PLAIN), "list.xlsx", offer.answered(reading, offer.proposed))
    assert set(kept.chain.targets) == {"Works", "Chlorine"}
    assert risks(kept.chain, [{}])[0] == pytest.approx((0.02 + 0.3) / 2)


def test_an_assumed_impact_counts_once_and_stays_flagged():
    found = read(PLAIN, defaults=["impact=50%"])
    assert risks(found.chain, [{}])[0] == pytest.approx(0.5 * (1 - 0.98 * (1 - 0.5 * 0.3)))
    assert {(o.owner, o.of) for o in found.chain.origins} == {("Works", "Chlorine"), ("Chlorine", "Mine")}


@pytest.mark.parametrize(
    "row", ["Cell;Pool;Chlorine;0.1|Pool;;;0", "Works;Chlorine;Water;0|Works;Town;Water;0|Town;;;0"]
)
def test_one_with_other_makers_elsewhere_or_in_a_loop_is_flagged(row):
    chain = read(f"{PLAIN}|{row}").chain
    assert "Chlorine" in chain.targets
    assert "could not be linked" in chain["Chlorine"].review


def test_each_product_of_one_customer_has_its_own_loss():
    chain = read(TIMED.format(stock=0), LOSSES).chain
    assert {name: chain[name].daily_loss for name in chain.targets} == {"Bleach at Works": 10, "Lime at Works": 2}
    assert risks(chain, [{}])[0] == pytest.approx((10 * (1 - 0.96 * 0.9) + 2 * 0.02) / 12)


def test_the_parts_of_a_split_customer_keep_its_figures():
    chain = read(TIMED.format(stock=0), LOSSES, "Company;Country;Own stock (days)|Works;Peru;5").chain
    assert [(chain[name].place, chain[name].stock) for name in chain.targets] == [("Peru", 5)] * 2


def test_a_product_without_a_loss_is_refused_at_its_customer():
    with pytest.raises(InputError, match="cell B4: Works supplies nobody"):
        read(TIMED.format(stock=0), LOSSES.rpartition("|")[0])


def test_the_customers_stock_also_covers_what_goes_into_the_material():
    chain = read(TIMED.format(stock=73).replace("0.2;73", "0;"), LOSSES, target="Bleach at Works").chain
    assert risks(chain, [{}])[0] == pytest.approx(0.1 / math.e)


def test_a_second_source_of_a_material_needs_no_salt_and_older_answers_about_its_share_still_serve():
    tables = TIMED.format(stock=0), LOSSES, OPTIONS + "Home plant;Domestic production;Bleach;50;25%"

    def funded(*answers):
        chain = survey(*tables, target="Bleach at Works", fill=answers, **TERMS).found.chain
        return risks(chain, [dict.fromkeys(chain.measure_by_name, "funded")])[0]

    assert funded() == pytest.approx(0.75 * (0.04 + 0.1))
    assert funded("Home plant:share=count it in full") == 0
    assert funded("Home plant:share=leave it out") == pytest.approx(1 - 0.96 * 0.9)


@pytest.mark.parametrize(("second", "role"), [("Cell;Works;Soda;20", "stock"), ("Vat;Works;Chlorine;20", "own_stock")])
def test_a_stock_is_proposed_as_that_of_whoever_has_only_one_figure_for_it(second, role):
    links = "Supplier;Customer;Input;Stock cover (days);Outages a year;Outage length (days)|"
    found = survey(f"{links}Cell;Works;Chlorine;4;0.1;30|{second};0.1;30")
    assert found.found
    assert found.proposed.columns == (f"{role}=Stock cover (days)",)


PENS = (
    "Supplier;Supplies to;Input;Our stock (days);Outages a year;Outage length (days)|"
    "Kiln;Filler;Glass cartridges;14;0.5;50|Filler;Pens;Filled pens;0;0.2;40"
)
BUFFER = "Option;Type;Applies to;Days;Cost|{};Stock;Filler;60;5"


@pytest.mark.parametrize(("answer", "filler_stock"), [("Glass cartridges", 0), ("its own product", 60)])
def test_a_stock_whose_words_mention_an_input_is_asked_about(answer, filler_stock):
    tables = PENS, BUFFER.format("Cartridge buffer")
    (question,) = (question for question in survey(*tables).questions if question.choice == "fill")
    assert question.blocks
    assert question.proposed == ("Glass cartridges",)
    chain = read(*tables, fill=[f"Cartridge buffer:input={answer}"]).chain
    kiln, filler = 0.5 * 50 / 365 * math.exp(-74 / 50), 0.2 * 40 / 365 * math.exp(-filler_stock / 40)
    assert risks(chain, [{"Cartridge buffer": "funded"}])[0] == pytest.approx(1 - (1 - kiln) * (1 - filler))


def test_a_stock_that_mentions_no_input_is_the_makers_product_and_that_is_said():
    found = read(PENS, BUFFER.format("Buffer at the filler"))
    assert found.chain.measures[0].against == "everything"
    assert noted(found, "Filler's own product")


def test_an_empty_cell_for_the_input_means_the_product():
    found = read(PENS, "Option;Type;Applies to;Input;Days;Cost|Cartridge buffer;Stock;Filler;;60;5")
    assert found.chain.measures[0].against == "everything"


def test_a_national_reserve_and_a_log_of_stopped_and_back_on_are_read():
    chain = read(
        "Supplier;Supplies to|Kiln;Pens",
        "Product;Loss a day;National reserve (days)|Pens;10;30",
        "Company;Stopped on;Back on|Kiln;2021-03-01;2021-03-31|Kiln;2022-05-01;2022-05-11",
        observed=["2021..2022"],
    ).chain
    assert (chain["Pens"].stock, chain["Kiln"].rate, chain["Kiln"].length) == pytest.approx((30, 1, 20))
