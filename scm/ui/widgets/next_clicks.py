"""The answer after every possible click in the network, so that the browser can show it without the server."""

import contextlib
import json
from functools import lru_cache

from scm.analysis.plans import baseline_of
from scm.errors import InputError
from scm.inference import changes_are_quick, single_changes
from scm.model import Plan, Scenario, SupplyChain
from scm.narrative.what_if import whatif_cards, whatif_sentence
from scm.ui.tab.what_if_settings import after_click

_changes = lru_cache(maxsize=4)(single_changes)


def _risk_after(chain: SupplyChain, now: Plan, then: Plan) -> float:
    """The two differ in one name at most."""
    changes = _changes(chain, now)
    for name in {*now, *then}:
        if now.get(name) != then.get(name):
            return changes.if_set(name, then[name]) if name in then else changes.if_released(name)
    return changes.risk


@lru_cache(maxsize=8)
def next_clicks(chain: SupplyChain, now: Scenario, kind: str, budget: float, names: tuple[str, ...]) -> str:
    """As JSON: for each name, the texts under the names of their places on the page."""
    found: dict[str, dict[str, str]] = {}
    for name in names if changes_are_quick(chain) else ():
        with contextlib.suppress(InputError):  # The server then says why that click does nothing.
            then = after_click(chain, now, name, kind)
            before = _risk_after(chain, now.shocks, then.shocks) if then.plan else baseline_of(chain).risk
            risks = before, _risk_after(chain, now.forced, then.forced)
            found[name] = {"what-if": whatif_sentence(chain, then, risks)}
            for card in whatif_cards(chain, then, budget, risks):
                found[name] |= {card.label: card.value, f"{card.label} remark": card.remark}
    return json.dumps(found, ensure_ascii=False)
