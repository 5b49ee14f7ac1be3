"""What the names of a stop stand for, and the model whose plans are judged by a stop."""

from dataclasses import replace
from functools import lru_cache

from scm import limits
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.hazards import places, residents
from scm.model.plan import Stop
from scm.model.policy import Hazard
from scm.model.time_rules import stop_problems
from scm.text import quoted, suggestion


def stoppable(chain: SupplyChain) -> list[str]:
    """The places, the hazards and the participants. Where a place has another's name, that other is meant."""
    return list(dict.fromkeys([*places(chain), *chain.hazard_by_name, *(p.name for p in chain.downstream_order)]))


def stopped_by(chain: SupplyChain, names: tuple[str, ...]) -> tuple[str, ...]:
    """The hazards and the participants that these names stand for."""
    found = []
    for name in names:
        found += [name] if name in chain.by_name or name in chain.hazard_by_name else residents(chain, name)
    return tuple(dict.fromkeys(found))


def usual_stop(hazard: Hazard) -> Stop:
    """At its mean length and its own depth."""
    return Stop((hazard.name,), min(hazard.length or 0, limits.STOP_DAYS), hazard.depth or 1.0)


def problems_of(chain: SupplyChain, stop: Stop) -> list[str]:
    unknown = [name for name in stop.names if not stopped_by(chain, (name,))]
    return [
        *stop_problems(chain, stop),
        *(
            f"There is no participant, hazard or place called {quoted(name)}.{suggestion(name, stoppable(chain))}"
            for name in unknown
        ),
    ]


@lru_cache(maxsize=8)
def _with_stop(chain: SupplyChain, stop: Stop | None) -> SupplyChain:
    return replace(chain, stop=stop)


def under_stop(chain: SupplyChain, stop: Stop | None) -> SupplyChain:
    """The same model, whose risk is the share of this stop's days that are short. None means the average year."""
    if stop and (problems := problems_of(chain, stop)):
        raise InputError(*problems)
    return chain if stop == chain.stop else _with_stop(chain, stop)
