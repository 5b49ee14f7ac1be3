"""The engine of a timed model whose outages are counted one by one: the year is a sum of stops."""

from collections.abc import Iterable, Iterator, Set

from scm.clock import checkpoint
from scm.inference.stops.reach import Lasting, hit_by
from scm.inference.stops.route import Stoppage
from scm.inference.stops.terms import AllYear, Cause, Recurring
from scm.inference.sum_engine import SumEngine
from scm.model import Hazard, Participant


class OutageEngine(SumEngine):
    def causes(self, lasting: Lasting, among: Set[str]) -> Iterator[tuple[Cause, Stoppage, Iterable[str]]]:
        chain = self.chain
        yield AllYear(chain), Stoppage(lasting, (), 1.0), lasting.exposed
        items: list[Participant | Hazard] = [*chain.participants, *chain.hazards]
        for item in items:
            checkpoint()
            outages = item.outages
            happens = outages and outages.days_a_year and item.name not in lasting.shocks
            if outages and happens and not among.isdisjoint(hit_by(chain, item.name)):
                stoppage = Stoppage(lasting, (item.name,), outages.depth)
                yield Recurring(chain, item, outages), stoppage, stoppage.reached
