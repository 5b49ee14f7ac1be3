"""A list's column of shares. Each unit comes from one source, so the chances are weighted sums."""

import pytest

from scm.errors import InputError
from scm.inference import risks
from tests.formats.books import noted, risk_of
from tests.formats.list_texts import read

HEAD = "Supplier,Customer,Input,Share,Risk|"


def test_when_every_source_is_down_the_input_is_lost():
    found = read(HEAD + "Vat,A,yeast,,0.1|Vat,B,yeast,,0.1|A,Pens,pens,70%,0|B,Pens,pens,30%,0|Pens,,,,0")
    assert risks(found.chain, [{"Vat": "disrupted"}, {"A": "disrupted"}]) == pytest.approx([1, 0.7 + 0.3 * 0.1])
    assert found.chain["Pens"].behaviour.inputs[0].shares == {"A": 0.7, "B": 0.3}


@pytest.mark.parametrize("name", ["ore", ""])
def test_blank_shares_divide_the_rest_and_are_assumed(name):
    found = read(HEAD + f"A,W,{name},60,0.5|B,W,{name},,0.1|C,W,{name},,0.3|W,,,,0")
    assert risk_of(found) == pytest.approx(0.6 * 0.5 + 0.2 * 0.1 + 0.2 * 0.3)
    assert [(o.of, o.value) for o in found.chain.origins if o.key == "shares"] == [("B", 0.2), ("C", 0.2)]


def test_beside_complete_shares_a_blank_is_a_standby_or_else_another_input():
    assert risk_of(standby := read(HEAD + "A,W,ore,100%,0.5|B,W,ore,,0.1|W,,,,0")) == pytest.approx(0.5 * 0.1)
    assert noted(standby, "standby")
    assert risk_of(read(HEAD + "A,W,,100%,0.5|Grid,W,,,0.1|W,,,,0")) == pytest.approx(1 - 0.5 * 0.9)


def test_shares_short_of_the_whole_and_unequal_impacts_keep_their_chances_and_are_flagged():
    short = read(HEAD + "A,W,ore,50%,0.5|B,W,ore,20%,0.1|W,,,,0")
    assert risk_of(short) == pytest.approx(0.5 * 0.5 + 0.2 * 0.1)
    assert "less than 100%" in short.chain["W"].review
    unequal = read("Supplier,Customer,Input,Share,Impact,Risk|A,W,ore,60%,1,0.5|B,W,ore,40%,0.5,0.1|W,,,,,0")
    assert risk_of(unequal) == pytest.approx(0.6 * 0.5 + 0.4 * 0.5 * 0.1)
    assert "weighted by their impacts" in unequal.chain["W"].review


def test_shares_beyond_the_whole_are_a_question():
    text = HEAD + "A,W,,60%,0.1|B,W,,40%,0.2|C,W,,70%,0.3|D,W,,30%,0|W,,,,0"
    with pytest.raises(InputError, match="the shares of the suppliers of W add up to 200%") as raised:
        read(text)
    assert "--default share=split" in raised.value.worded("command")[-1]
    assert risk_of(read(text, defaults=["share=split"])) == pytest.approx(1 - (1 - 0.14) * (1 - 0.21))
    assert risk_of(read(text, defaults=["share=scale"])) == pytest.approx((0.14 + 0.21) / 2)
