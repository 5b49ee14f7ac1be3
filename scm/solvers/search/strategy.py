"""Method `exact`: proofs, plans and bounds take turns, each with a fixed share of the work. See docs/search.md."""

import contextlib
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np
from threadpoolctl import ThreadpoolController

from scm.arrays import Choices
from scm.clock import Clock
from scm.errors import TooLargeError
from scm.inference.choice import engine_for
from scm.inference.engine import Form
from scm.inference.stops.tables import TableEvaluator
from scm.model import SupplyChain
from scm.solvers.greedy import greedy_passes, leaning_passes
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Frontier
from scm.solvers.search.bounds import Relaxations, Splits, raise_floor
from scm.solvers.search.curve import Curve
from scm.solvers.search.enumeration import Enumeration, plan_count
from scm.solvers.search.findings import Findings
from scm.solvers.search.local_search import LocalSearch
from scm.solvers.search.merging import merge
from scm.solvers.search.parts import simple_parts
from scm.solvers.search.ranges import RangeSearch
from scm.solvers.search.shortlist import NEAR_THE_BUDGET
from scm.solvers.search.structure import structure_of
from scm.solvers.search.sweep import sweep
from scm.tasks import SECOND, TURN, OutOfWorkError, Task, allowance, once

SWEEP, MERGING, ENUMERATION, RANGES = "backward sweep", "branch merging", "enumeration", "sum of tables"
# Most chains are proven within this much work. A sum that is not proven at once seldom is in the next second.
HEAD_START, HEAD_START_OF_A_SUM = 2 * SECOND, SECOND
# Good plans matter more than a first bound, and that more than the rest of a long proof. Each may take this much first.
FIRST_PLANS, FIRST_EVALUATIONS, FIRST_BOUND = 0.5 * SECOND, 2 * SECOND, 1.5 * SECOND
MANY_PLANS = 100
# With no more plans than this, trying them all is a likely way to a proof.
FEW_PLANS, UNLIKELY_SHARE = 100_000, 0.2
# The shares of the proofs, the likeliest first, and the rounds that the other tasks get before these join in.
PROOF_SHARES, OPENING_ROUNDS = (4.0, 2.0, 2.0), 3
REPORT_SECONDS = 1

Progress = Callable[[Frontier], None]


def search(chain: SupplyChain, seconds: float, budget: float = math.inf, progress: Progress | None = None) -> Frontier:
    """The frontier up to `budget`. While no proof is at hand, `progress` gets each better curve."""
    clock = Clock(seconds)
    # The products here are small. More threads only wait for each other, and for long on a busy machine.
    with clock.required("evaluate this model"), _thread_pools().limit(limits=1), contextlib.ExitStack() as tasks:
        under_way = _Search(chain, clock, budget, tasks)
        try:
            return under_way.run(progress)
        except _ProvenError as proof:
            found = under_way.findings.proven(proof.curve, proof.algorithm, clock.elapsed)
            if proof.algorithm == RANGES and under_way.one_budget:  # Smaller budgets were not looked at.
                return replace(found, optimal=False, bounds=((0.0, found.points.risks[-1]),))
            return found


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


class _ProvenError(Exception):
    """Ends the search, from whichever task has found a proof."""

    def __init__(self, curve: Curve, algorithm: str) -> None:
        self.curve, self.algorithm = curve, algorithm


class _Search:
    def __init__(self, chain: SupplyChain, clock: Clock, budget: float, tasks: contextlib.ExitStack) -> None:
        self.engine, self.clock, self.tasks, self.one_budget = engine_for(chain), clock, tasks, math.isfinite(budget)
        self.problem, self.evaluator, self.guide = problem_for(chain, budget), self.engine.evaluator, self.engine.guide
        self.findings = Findings(self.problem, self.evaluator, self.guide, self.one_budget)
        can_try = self.evaluator.exact or self.engine.form is Form.TABLES
        self.algorithms = _algorithms(self.engine.form, self.problem) if can_try else []
        # The plans that each method has found so far. Those of the sweep also prune it.
        self.swept = self.findings.curve.copy()
        self.enumeration = Enumeration(self.problem, self.evaluator, self.findings.curve.copy())
        self.nothing_bought, self.noted = self.enumeration.bound(), self.enumeration.reached
        self.reported = -math.inf

    def run(self, progress: Progress | None) -> Frontier:
        head_start = HEAD_START_OF_A_SUM if self.engine.is_a_sum else HEAD_START
        proofs = self._proofs(head_start)
        # The head start and the opening know nothing of each other, so a short limit may change their order.
        with self.clock.share(0.4, most=0.7 * head_start / SECOND).attempt():
            for proof in proofs:
                proof.advance(0)
        shares = self._opening_tasks()
        with self.clock.or_grace(0.5).attempt():
            self._take_turns(shares, OPENING_ROUNDS)
        with self.clock.attempt():
            self._report(progress)
            self._first_plans_and_bound()
            for proof in proofs:
                proof.advance(0)
            self.findings.watch(self.swept)
            self.findings.watch(self.enumeration.curve)
            self.local.watch(self.swept)
            shares |= proofs | {self._task(self._note_enumerated): 1}
            if self.algorithms[:1] == [SWEEP]:
                shares[self._task(once(self._sweep_near_target), SECOND / 2)] = 2
            while self._take_turns(shares, 1):
                self._report(progress)
        return self.findings.unproven(self.clock.elapsed)

    def _first_plans_and_bound(self) -> None:
        self.buying.advance(FIRST_PLANS)
        self.evaluating.advance_until(lambda: len(self.findings.curve.costs) >= MANY_PLANS, FIRST_EVALUATIONS)
        if bounds := self.bounds:
            self.bounding.advance_until(lambda: bounds.has_one, FIRST_BOUND)

    def _proofs(self, head_start: float) -> dict[Task, float]:
        """With their shares of the work. Trying all plans gets little, unless they are few."""
        proofs: dict[Task, float] = {}
        for name, share in zip(self.algorithms, PROOF_SHARES, strict=False):
            is_likely = name != ENUMERATION or plan_count(self.problem) <= FEW_PLANS
            goes_first = is_likely and (name != ENUMERATION or not proofs)
            task = self._task(once(partial(self._prove, name)), head_start * goes_first)
            proofs[task] = share if is_likely else UNLIKELY_SHARE
        return proofs

    def _opening_tasks(self) -> dict[Task, float]:
        """Everything but the proofs, with its share of the work. There is no answer without a first greedy plan."""
        problem, findings = self.problem, self.findings
        passes = greedy_passes(problem, self.guide)
        bought = self._by_the_guide(next(passes))
        leaning = self._by_the_guide(problem.network.no_choices())
        self.local = LocalSearch(problem, self.engine.search_evaluator, findings)
        for source in (bought, leaning):
            findings.watch(source)
            self.local.watch(source)
        self._task(once(findings.evaluate_some)).advance(math.inf)
        self.buying, self.evaluating = (
            self._task(partial(self._buy, passes, bought)),
            self._task(findings.evaluate_some),
        )
        first = {self.buying: 3, self.evaluating: 1.5}
        steps: dict[Callable[[], bool], float] = {
            self.local.step: 3.2,
            partial(self._buy, leaning_passes(problem, self.guide), leaning): 0.8,
        }
        self.bounds: Splits | Relaxations | None = None
        if self.engine.form is Form.TABLES:
            return first | {self._task(step): share for step, share in steps.items()}
        if self.engine.is_a_sum:
            self.bounds = Splits(problem, self.guide, findings, partial(simple_parts, self.engine))
            steps |= {self.bounds.tighten: 1.5, self.bounds.polish: 0.5}
        else:
            self.bounds = Relaxations(problem, findings, self.local.watch)
        self.bounding = self._task(self.bounds.add_one)
        steps[once(partial(raise_floor, problem, self.engine, findings))] = 1
        if self.evaluator.exact:
            findings.raise_bound(*self.nothing_bought)
        return first | {self._task(step): share for step, share in steps.items()} | {self.bounding: 1.3}

    def _task(self, step: Callable[[], bool], head_start: float = 0) -> Task:
        return self.tasks.enter_context(contextlib.closing(Task(step, head_start)))

    def _take_turns(self, shares: dict[Task, float], rounds: int) -> bool:
        """Returns whether any task still had something to do."""
        return all(sum(task.advance(share * TURN) for task, share in shares.items()) for _ in range(rounds))

    def _report(self, progress: Progress | None) -> None:
        if progress and self.clock.elapsed - self.reported > REPORT_SECONDS:
            self.reported = self.clock.elapsed
            progress(self.findings.unproven(self.reported))

    def _buy(self, passes: Iterator[Choices], curve: Curve) -> bool:
        if (plans := next(passes, None)) is None:
            return False
        found = self._by_the_guide(plans)
        curve.add(found.costs, found.risks, found.choices)
        return True

    def _by_the_guide(self, plans: Choices) -> Curve:
        plans = np.vstack([plans[:1], plans[1:][-NEAR_THE_BUDGET:]]) if self.one_budget else plans
        return Curve(self.problem.costs(plans), self.guide.risks(plans), plans)

    def _prove(self, algorithm: str) -> None:
        with contextlib.suppress(TooLargeError):
            if algorithm == ENUMERATION:
                raise _ProvenError(self.enumeration.run(), algorithm)
            if algorithm == RANGES:
                self._search_ranges()
                return
            curve = sweep(self.problem, self.swept) if algorithm == SWEEP else Curve(*merge(self.problem))
            raise _ProvenError(curve, algorithm)

    def _search_ranges(self) -> None:
        """It works on the plain sum. Where that is not the risk, or is estimated, it only suggests plans."""
        assert isinstance(self.evaluator, TableEvaluator)
        proves = self.evaluator.exact and self.evaluator.is_a_plain_sum()
        note = self.findings.raise_bound if proves else lambda costs, risks: None
        curve = RangeSearch(self.problem, self.evaluator.tables, self.swept, note, self.one_budget).run()
        if proves:
            raise _ProvenError(curve, RANGES)

    def _note_enumerated(self) -> bool:
        """The budgets whose plans have all been tried are proven."""
        if self.enumeration.reached == self.noted:
            return False
        self.noted = self.enumeration.reached
        self.findings.raise_bound(*self.enumeration.bound())
        return True

    def _sweep_near_target(self) -> None:
        """The best plans among ever more of the nearest suppliers, which single swaps miss in irregular tables."""
        steps = np.array(self.problem.network.steps_to_target)
        with contextlib.suppress(TooLargeError, OutOfWorkError), allowance(SECOND):
            for reach in range(1, steps.max()):
                prices = np.where(steps[:, None] <= reach, self.problem.prices, np.inf)
                sweep(replace(self.problem, prices=prices), self.swept)


def _algorithms(form: Form, problem: Problem) -> list[str]:
    """Merging needs monotone links to thin its fronts. The sweep does not, but needs a narrow chain."""
    if form is Form.TABLES:
        return [RANGES]
    if form is Form.TREE:
        return [MERGING, ENUMERATION]
    if form is Form.GUIDE:
        return [ENUMERATION]
    shape = structure_of(problem)
    unordered = sum(not shape.ordered[position] for position in shape.order)
    tables = sum(not node.is_rule for node in shape.nodes)
    rules = sum(bool(node.inputs) for node in shape.nodes)
    if unordered and tables >= rules:
        return [SWEEP, MERGING, ENUMERATION]
    return [MERGING, ENUMERATION] if problem.network.is_a_sum and not unordered else [MERGING, SWEEP, ENUMERATION]
