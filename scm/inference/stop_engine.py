"""The engine for one given stop, in any timed model. The risk is the share of the stop's days that are short."""

from collections.abc import Iterable, Iterator, Set

from scm.inference.stops.reach import Lasting
from scm.inference.stops.route import Stoppage
from scm.inference.stops.terms import Cause, GivenStop
from scm.inference.sum_engine import SumEngine
from scm.model.stops import stopped_by


class StopEngine(SumEngine):
    def causes(self, lasting: Lasting, among: Set[str]) -> Iterator[tuple[Cause, Stoppage, Iterable[str]]]:
        stop = self.chain.stop
        assert stop
        stoppage = Stoppage(lasting, stopped_by(self.chain, stop.names), stop.depth)
        yield GivenStop(stop.days), stoppage, stoppage.reached | lasting.exposed
