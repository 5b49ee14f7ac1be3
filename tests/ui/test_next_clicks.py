import json

import pytest

from scm.bundled import example
from scm.errors import InputError
from scm.model import Scenario
from scm.narrative.what_if import whatif_sentence
from scm.ui.tab.what_if_settings import after_click
from scm.ui.widgets.next_clicks import next_clicks


@pytest.mark.parametrize("name", ["paper-2-3-1", "mask-options", "medicines", "hospital-supplies"])
def test_the_answer_that_is_sent_ahead_is_the_one_that_the_server_then_gives(name):
    chain, now, compared = example(name), Scenario(), 0
    for kind in ("fund", "shock", "fund", "shock"):
        ahead, then = json.loads(next_clicks(chain, now, kind, 100, tuple(chain.by_name))), now
        for who in chain.by_name:
            if who in ahead:
                then, compared = after_click(chain, now, who, kind), compared + 1
                assert ahead[who]["what-if"] == whatif_sentence(chain, then)
            else:
                with pytest.raises(InputError):
                    after_click(chain, now, who, kind)
        now = then
    assert compared > 10
