"""Supplier lists with several end products and losses."""

from dataclasses import replace

import pytest

from scm.errors import InputError
from scm.formats.files import parse, serialise
from scm.formats.reading import Reading
from scm.inference import risks
from scm.model import FrozenMap, Hazard, Level, Measure
from scm.ui.work.upload_reader import preview
from tests.chains import diamond
from tests.formats.books import noted


def listed(cost="Cost", loss="Loss", bricks="300", tiles="100", clay="", target=None):
    rows = [
        f"Participant;Supplies;Disruption probability;{cost};{loss}",
        f"Clay;Bricks;0.1;40;{clay}",
        "Clay;Tiles;;;",
        f"Bricks;;0;;{bricks}",
        f"Tiles;;0.5;;{tiles}",
    ]
    return parse("\n".join(rows).encode(), "m.csv", Reading(target))


def losses(found):
    return [found.chain[name].loss["disrupted"] for name in found.chain.targets]


def with_losses(chain, **amounts):
    first, *further = amounts
    people = tuple(replace(p, loss=FrozenMap(amounts.get(p.name, {}))) for p in chain.participants)
    return replace(chain, participants=people, target=first, further_targets=tuple(further))


def test_every_end_product_is_a_target():
    found = listed(bricks="", tiles="")
    assert (found.chain.targets, risks(found.chain, [{}])[0]) == (("Bricks", "Tiles"), pytest.approx((0.1 + 0.55) / 2))
    assert noted(found, "Bricks and Tiles supply nobody, so both are targets", "average")
    assert risks(listed().chain, [{}]) == pytest.approx([(0.1 * 300 + 0.55 * 100) / 400])


def test_the_preview_speaks_of_money_or_of_the_average():
    text = "Participant,Supplies,Disruption probability,Loss per year (k€)\nBricks,,0.1,{}\nTiles,,0.5,{}"
    money, average = (preview(text.format(*pair).encode(), "m.csv", Reading(), {}) for pair in [(300, 100), ("", "")])
    assert money.sentence.endswith("the expected loss is 80 k€ a year.")
    assert average.sentence.endswith("the targets' average risk is 30%.")


def test_a_chosen_target_is_alone_and_needs_no_others_loss():
    found = listed(target="tiles")
    assert (found.chain.targets, losses(found)) == (("Tiles",), [100])
    assert noted(found, "Tiles alone", "not Bricks", "left out")
    assert listed(bricks="TBC", target="Tiles").chain.greatest_loss == 100
    assert listed(tiles="", target="Tiles").chain.greatest_loss is None


@pytest.mark.parametrize(
    ("heading", "period", "amount"),
    [
        ("Loss per year (k€)", "year", 300),
        ("Annual loss, k€", "year", 300),
        ("Losses (M€/yr)", "year", 300_000),
        ("Loss in EUR p.a.", "year", 0.3),
        ("Loss (€ p.m.)", "month", 0.3),
        ("loss_keur_per_quarter", "quarter", 300),
        ("Loss over 10 years (k€)", "10 years", 300),
        ("Loss (k€)", "", 300),
    ],
)
def test_a_heading_gives_the_period_and_losses_take_the_unit_of_costs(heading, period, amount):
    found = listed("Cost (k€)", heading)
    assert (found.chain.period, found.chain.currency, losses(found)[0]) == (period, "k€", amount)
    assert noted(found, "converted", "Bricks and Tiles") == (amount != 300)


@pytest.mark.parametrize(("cost", "loss"), [("Cost (k€)", "Loss"), ("Cost", "Loss (k€)")])
def test_a_unit_on_one_side_only_is_flagged(cost, loss):
    found = listed(cost, loss)
    assert (losses(found), found.chain.currency) == ([300, 100], "k€")
    assert noted(found, "no unit", "k€")
    assert "no unit" in found.chain["Bricks"].review


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cost": "Cost (€)", "loss": "Loss ($)"}, r"Cell E4: .* in \$, but costs are in €"),
        ({"bricks": "€300", "tiles": "£100"}, "Cell E5: .* other losses are in €"),
        ({"cost": "Cost (per month)", "loss": "Loss per year"}, "Cell D1: .* must cover the same period"),
        ({"tiles": "-5"}, "Cell E5: .* not an amount from 0 up"),
        ({"tiles": "1,200"}, "Cell E5: .* ambiguous"),
        ({"tiles": ""}, "Cell E5: Tiles supplies nobody, so it is a target, but it has no loss"),
        ({"tiles": "TBC"}, "Cell E5: Tiles .* has no loss"),
    ],
)
def test_losses_that_cannot_be_added_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        listed(**changes)


def test_a_column_of_words_called_loss_is_the_users_own():
    found = listed(bricks="high", tiles="low")
    assert found.chain.greatest_loss is None
    assert noted(found, '"Loss" holds no amounts')


def test_a_supplier_with_a_loss_is_a_flagged_target_and_a_loss_of_0_makes_none():
    found = listed(clay="50", tiles="0")
    assert found.chain.targets == ("Clay", "Bricks")
    assert "supplies others, but has a loss" in found.chain["Clay"].review
    assert noted(found, "0 makes no target: Tiles")


def test_an_exported_list_carries_losses_and_says_what_it_leaves_out():
    chain = with_losses(diamond(), North={"disrupted": 1.234}, Plant={"disrupted": 900})
    chain = replace(
        chain, period="year", measures=(Measure("Aid", (Level("funded", 1, 0.5),), "everything", ("South",)),)
    )
    exported = serialise(chain, "m.csv")
    back = parse(exported.content, "m.csv")
    assert (back.chain.targets, losses(back), back.chain.period) == (("North", "Plant"), [1.234, 900], "year")
    assert risks(back.chain, [{}]) == pytest.approx([(0.28 * 1.234 + 0.154 * 900) / 901.234])
    assert noted(exported, "leaves out the measures (Aid).")
    assert noted(serialise(diamond(), "m.csv"), "would open with Port and Plant")


@pytest.mark.parametrize(
    ("chain", "message"),
    [
        (replace(diamond(), hazards=(Hazard("Ban", 0.1, FrozenMap({"Resin": 1})),)), "would change without Ban"),
        (replace(diamond(), measures=(Measure("M", (Level("funded", 1),), opens="Plant"),)), "not yet brought in"),
        (replace(diamond(), further_targets=("North", "Port")), "wrong for North"),
        (with_losses(diamond(), Plant={"operational": 1, "disrupted": 2}), "no loss for the first state"),
    ],
)
def test_an_export_that_would_change_the_risk_is_refused(chain, message):
    with pytest.raises(InputError, match=message):
        serialise(chain, "m.csv")
