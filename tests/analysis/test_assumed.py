import pytest

from scm.analysis.assumed import confirmed, sways, with_given
from scm.formats.files import parse
from scm.formats.reading import Reading
from scm.inference import risks
from scm.narrative.caveats import assumed_figures, caution_line

LIST = b"Supplier,Customer,Impact,Risk\nMill,Bakery,1,Low\nFarm,Bakery,1,High\nBakery,,,0\n"
CHAIN = parse(LIST, "list.csv", Reading(ratings=["probability:Low=10%", "probability:High=40%"])).chain


def test_assumed_figures_are_ranked_by_how_far_they_move_the_risk():
    found = {origin.owner: sway for origin, sway in sways(CHAIN, assumed_figures(CHAIN)).items()}
    assert list(found.items()) == [("Farm", pytest.approx(0.2 * 0.9)), ("Mill", pytest.approx(0.05 * 0.6))]


def test_a_figure_that_is_typed_or_confirmed_is_no_longer_assumed():
    mill, farm = assumed_figures(CHAIN)
    typed = with_given(CHAIN, farm, 0.2)
    assert (risks(typed, [{}]), caution_line(typed)) == ([pytest.approx(0.28)], "This rests on 1 assumed figure.")
    assert caution_line(confirmed(typed, [mill])) == ""
