import json
from dataclasses import replace

import pytest

from scm.errors import InputError
from scm.formats.files import parse, serialise
from tests.chains import diamond

CHOICES = {"same": [["Müller", "Mueller"]], "defaults": {"probability": 0.01}}


@pytest.mark.parametrize("name", ["m.json", "m.xlsx"])
def test_the_choices_of_an_import_are_stored_with_the_model(name):
    chain = replace(diamond(), import_choices=json.dumps(CHOICES))
    assert parse(serialise(chain, name).content, name).chain == chain


def test_only_choices_need_format_2_and_in_format_1_the_key_is_the_users():
    plain = json.loads(serialise(diamond(), "m.json").content)
    chosen = json.loads(serialise(replace(diamond(), import_choices=json.dumps(CHOICES)), "m.json").content)
    assert (plain["format"], chosen["format"], chosen["import"]) == (1, 2, CHOICES)
    own = parse(json.dumps(plain | {"import": "by sea"}).encode(), "m.json").chain
    assert (own.import_choices, json.loads(own.extras)) == ("", {"import": "by sea"})
    with pytest.raises(InputError, match='"import" is "by sea", not an object'):
        parse(json.dumps(chosen | {"import": "by sea"}).encode(), "m.json")


def test_an_export_that_cannot_carry_the_choices_says_so():
    notes = serialise(replace(diamond(), import_choices=json.dumps(CHOICES)), "m.csv").notes
    assert "the choices made on import" in " ".join(notes)
