"""The one place that chooses between kinds of mathematics."""

from functools import lru_cache

from scm.inference.backlog_engine import BacklogEngine
from scm.inference.engine import Engine
from scm.inference.outage_engine import OutageEngine
from scm.inference.period_engine import PeriodEngine
from scm.inference.stop_engine import StopEngine
from scm.model import SupplyChain


@lru_cache(maxsize=6)
def engine_for(chain: SupplyChain) -> Engine:
    if chain.stop:
        return StopEngine(chain)
    if chain.counting:
        return OutageEngine(chain)
    if chain.timed:
        return BacklogEngine(chain)
    return PeriodEngine(chain)
