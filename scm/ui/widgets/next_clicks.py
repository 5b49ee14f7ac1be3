"""The answer after every possible click in the network, so that the browser can show it without the server."""

import contextlib
import json
from functools import lru_cache

from scm.analysis.plans import baseline_of
from scm.errors import InputError
from scm.inference import evaluator_for, single_changes
from scm.model import Plan, Scenario, SupplyChain
from scm.narrative.what_if import whatif_cards, whatif_sentence
from scm.ui.tab.what_if_settings import after_click

# A timed model has no backward pass, so each click is evaluated. In a larger one that would hold up the page.
MOST_TIMED = 60
_changes = lru_cache(maxsize=4)(single_changes)


def _risk_after(chain: SupplyChain, now: Plan, then: Plan) -> float:
    """The two differ in one name at most."""
    network = evaluator_for(chain).network
    changed = [name for name in {*now, *then} if now.get(name) != then.get(name) and name in network.index]
    if not changed:
        return float(_changes(chain, now).risk[0])
    node = network.index[changed[0]]
    if changed[0] not in then:
        return float(_changes(chain, now).released[0, node])
    return float(_changes(chain, now).forced[0, node, network.encode([then])[0, node]])


@lru_cache(maxsize=8)
def next_clicks(chain: SupplyChain, now: Scenario, kind: str, budget: float, names: tuple[str, ...]) -> str:
    """As JSON: for each name, the texts under the names of their places on the page."""
    found: dict[str, dict[str, str]] = {}
    is_quick = evaluator_for(chain).exact and not (chain.timed and len(chain.participants) > MOST_TIMED)
    for name in names if is_quick else ():
        with contextlib.suppress(InputError):  # The server then says why that click does nothing.
            then = after_click(chain, now, name, kind)
            before = _risk_after(chain, now.shocks, then.shocks) if then.plan else baseline_of(chain).risk
            risks = before, _risk_after(chain, now.forced, then.forced)
            found[name] = {"what-if": whatif_sentence(chain, then, risks)}
            for card in whatif_cards(chain, then, budget, risks):
                found[name] |= {card.label: card.value, f"{card.label} remark": card.remark}
    return json.dumps(found, ensure_ascii=False)
