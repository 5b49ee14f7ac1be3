"""Clicks and switches on the What-if page."""

from urllib.parse import parse_qsl

import pytest

from scm.errors import InputError
from scm.model import Constraints, Plan, Scenario
from scm.narrative.what_if import whatif_sentence
from scm.ui.tab.address import View, query_string, read_view
from scm.ui.tab.what_if_settings import after_click, with_measures
from tests.chains import diamond
from tests.worked_examples import shops

STOCKED = Scenario(plan=Plan({"Stock": "90 days"}))


def test_clicks_keep_interventions_and_shocks_apart():
    shocked = after_click(diamond(), after_click(diamond(), Scenario(), "Resin", "fund"), "Resin", "shock")
    assert (shocked.plan, shocked.shocks) == ({}, {"Resin": "disrupted"})
    assert after_click(diamond(), shocked, "Resin", "shock") == Scenario()
    with pytest.raises(InputError, match="target"):
        after_click(diamond(), shocked, "Plant", "shock")


def test_measures_and_hazards_are_switched_and_kept_in_the_address():
    chain = shops()
    whatif = with_measures(chain, STOCKED, [("Stock", "90 days"), ("Stock", "30 days")])
    whatif = after_click(chain, after_click(chain, whatif, "Home", "fund"), "Ban", "fund")
    assert (whatif.plan, whatif.shocks) == ({"Stock": "30 days", "Build": "funded"}, {"Ban": "strikes"})
    assert whatif_sentence(chain, whatif).startswith("If Ban strikes, the expected loss with no action is 94.3 M€")
    with pytest.raises(InputError, match="switch on Waiver, Spares or Aid"):
        after_click(chain, whatif, "Resin", "fund")
    view = View(5, whatif, Constraints(whatif.shocks, STOCKED.plan, ("Treaty",)))
    assert read_view(dict(parse_qsl(query_string("m", view))))[0].within(chain) == (view, [])
