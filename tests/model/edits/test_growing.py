import itertools
from dataclasses import replace

import pytest

from scm.errors import InputError
from scm.model import Input, Rule
from scm.model.edits.consequences import spread_of_states, unneeded_inputs
from scm.model.edits.growing import Entry, add_alternative_to, add_supplier
from scm.model.edits.links import add_link, possible_suppliers
from scm.model.edits.participants import remove_participant, rule_to_table, update
from scm.model.edits.references import renamed
from scm.model.edits.states import add_state, rename_state, reorder_states
from scm.model.edits.update_account import account
from scm.narrative.caveats import flag_text
from tests.chains import diamond, random_chain
from tests.oracle import Enumeration


def test_a_supplier_of_the_first_echelon_gets_a_new_one():
    chain = add_supplier(replace(diamond(), echelon_names=("Raw",)), "Resin", Entry("Oil", 0.2, 7), 0.5)
    resin = 1 - 0.9 * (1 - 0.2 * 0.5)
    assert Enumeration(chain).risk({}) == pytest.approx(resin + (1 - resin) * 0.2 * 0.3)
    assert (chain["Oil"].echelon, chain["Oil"].costs) == (1, {"operational": 7})
    assert chain.echelon_name(chain["Resin"].echelon) == "Raw"
    assert not any(flag_text(chain, name) for name in chain.names)


def test_figures_that_are_left_out_are_flagged():
    chain = add_supplier(diamond(), "Plant", Entry("Oil"))
    assert [p.name for p in chain.participants if "illustrative" in flag_text(chain, p.name)] == ["Plant", "Oil"]


def test_an_alternative_stands_in_at_every_customer_with_a_rule():
    chain = add_alternative_to(diamond(), "Resin", Entry("Import", 0.5))
    assert Enumeration(chain).risk({}) == pytest.approx(0.05 + 0.95 * 0.2 * 0.3)
    mixed = add_alternative_to(rule_to_table(diamond(), "South"), "Resin", Entry("Import", 0.5))
    assert mixed.customers["Import"] == ("North",)
    with pytest.raises(InputError, match="Port supplies nobody"):
        add_alternative_to(diamond(), "Port", Entry("Rail"))


@pytest.mark.parametrize("seed", range(8))
def test_any_link_can_be_made_but_a_loop(seed):
    chain = random_chain(seed, count=6)
    for supplier, customer in itertools.product(chain.by_name, repeat=2):
        loops = customer in chain.upstream_of(supplier)
        assert (supplier in possible_suppliers(chain, customer)) != loops
        if loops:
            with pytest.raises(InputError, match="cannot supply"):
                add_link(chain, supplier, customer)
        elif supplier not in chain[customer].suppliers:
            assert supplier in add_link(chain, supplier, customer)[customer].suppliers


def test_those_whom_a_change_of_states_reaches_are_named():
    chain = rule_to_table(diamond(), "Plant")
    joined, rows = spread_of_states(chain, add_state(chain, "North", "slow"))
    assert "3 participants: Resin, North and South" in joined
    assert "the table of Plant" in rows
    (tabled,) = spread_of_states(chain, reorder_states(chain, {"Resin": ["disrupted", "operational"]}))
    assert "The rule of North and South" in tabled
    assert not spread_of_states(chain, add_state(chain, "Port", "slow"))
    assert not spread_of_states(chain, rename_state(chain, "Resin", "disrupted", "shut"))


def test_an_update_says_when_an_input_loses_its_last_supplier():
    def north_needs(*inputs):
        return update(diamond(), "North", behaviour=Rule((0.8, 0.2), inputs))

    def warned(before, after):
        return " ".join(line for line in account(before, after, after).warnings if "No supplier" in line)

    chain = north_needs(Input(("Resin",), 1, "resin"))
    assert "left of resin at North." in warned(chain, north_needs(Input(("Port",), 1, "shipping")))
    assert not warned(chain, north_needs(Input(("Port",), 1, "Resin")))
    assert not warned(chain, remove_participant(chain, "South"))
    assert not unneeded_inputs(diamond(), renamed(diamond(), "Resin", "Gum"))
