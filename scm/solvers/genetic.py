"""The genetic algorithm of Liu et al. (2022), section 5, with elitism. It never proves anything.

A chromosome has a gene for each participant that is for sale: the state it is held in, or FREE.
"""

import contextlib
import itertools
import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator

from scm.arrays import Choices
from scm.clock import Clock, checkpoint
from scm.errors import TimeLimitError
from scm.inference.choice import engine_for
from scm.inference.evaluator import Evaluator
from scm.model import SupplyChain
from scm.solvers.greedy import greedy_point
from scm.solvers.minimal import without_idle_items
from scm.solvers.options import Options
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Point, Solution
from scm.tolerances import SAME_RISK

# Only the genes that are not FREE are held, by node.
Chromosome = dict[int, int]
REMEMBERED = 200_000
RETRIES = 3
NEARNESS = 0.15
# After this many generations without a gain, the population starts afresh; the best plan so far is remembered.
RESTART = 15


def solve(chain: SupplyChain, budget: float, options: Options) -> Solution:
    clock = Clock(options.time_limit)
    with clock.required("evaluate this model"):
        problem, evaluator = problem_for(chain, budget), engine_for(chain).evaluator
        found = bought = greedy_point(chain, budget, clock.share(1 / 3).or_grace(0.25))
    history: list[tuple[float, float]] = []
    best: Chromosome = {}
    breeder, finished = Breeder(problem, random.Random(options.seed)), False
    # Some time is kept for evaluating the winner. A first generation gets a moment, whatever the limit.
    with Clock(max(clock.left * 0.9, clock.left - 2)).or_grace(0.5).attempt():
        for leader, risks in _generations(breeder, engine_for(chain).search_evaluator(), options):
            best = leader
            history.append(risks)
            if clock.left <= 0:
                break
        else:
            finished = True
    notes = [] if finished else [f"The time limit stopped it after generation {len(history)}."]
    with contextlib.suppress(TimeLimitError), clock.required("evaluate the winner"):
        choices = without_idle_items(engine_for(chain).guide, breeder.encode([best]))
        plan, risk = problem.network.decode(choices[0]), float(evaluator.risks(choices)[0])
        if risk <= bought.risk + SAME_RISK:
            found = Point(chain.cost_of(plan), risk, plan, evaluator.interval(risk))
    if found is bought:
        notes.append("Buying whatever gains most for its price did better than the algorithm, so this is that plan.")
    return Solution(
        **found.figures,
        optimal=False,
        bound=None,
        objective=found.risk,
        method="ga",
        solver="genetic algorithm",
        seconds=clock.elapsed,
        exact=evaluator.exact,
        notes=tuple(notes),
        history=tuple(history),
    )


def _generations(
    breeder: "Breeder", evaluator: Evaluator, options: Options
) -> Iterator[tuple[Chromosome, tuple[float, float]]]:
    """After each generation: the best chromosome so far, its risk, and the generation's mean risk."""
    known: dict[int, float] = {}
    population = [breeder.random_chromosome() for _ in range(options.population)]
    best: tuple[float, float, Chromosome] = (float(evaluator.risks(breeder.encode([{}]))[0]), 0.0, {})
    stale, stuck, previous = 0, 0, math.inf
    for _ in range(options.generations):
        if len(known) > REMEMBERED:
            known.clear()
        fresh = {_key(member): member for member in population if _key(member) not in known}
        known.update(zip(fresh, evaluator.risks(breeder.encode(fresh.values())).tolist(), strict=True))
        risks = [known[_key(member)] for member in population]
        ranked = sorted(range(len(population)), key=lambda place: (risks[place], breeder.cost(population[place])))
        leader = (risks[ranked[0]], breeder.cost(population[ranked[0]]), population[ranked[0]])
        stale = 0 if leader[0] < best[0] - SAME_RISK else stale + 1
        stuck = 0 if leader[0] < previous - SAME_RISK else stuck + 1
        best, previous = min(best, leader, key=lambda entry: entry[:2]), leader[0]
        yield best[2], (best[0], sum(risks) / len(risks))
        if stale == options.patience:
            return
        if stuck == RESTART:
            population, previous = [breeder.random_chromosome() for _ in population], math.inf
            continue
        elite = list({_key(population[place]): population[place] for place in ranked}.values())[: options.elite]
        population = elite + breeder.offspring(population, risks, options, known)[: options.population - len(elite)]


def _key(chromosome: Chromosome) -> int:
    checkpoint()
    return hash(tuple(sorted(chromosome.items())))


def fitness(risks: list[float]) -> list[float]:
    """The reciprocal of the risk, measured from just under the generation's best.

    The plain reciprocal is undefined at zero, and hardly tells 31% from 30%.
    """
    least = min(risks)
    margin = (sum(risks) / len(risks) - least) / 10 + SAME_RISK
    return [1 / (risk - least + margin) for risk in risks]


class Breeder:
    """The paper's operators. Each returns chromosomes that fit the budget."""

    def __init__(self, problem: Problem, rng: random.Random) -> None:
        self._problem, self._rng = problem, rng
        self._prices = {node: dict(offers) for node, offers in enumerate(problem.offers) if offers}
        self._genes = list(self._prices)
        self._offers = [(node, state) for node, prices in self._prices.items() for state in prices]
        # Those near the target matter most (the paper's second insight), so each step upstream is drawn less often.
        steps = problem.network.steps_to_target
        crowd = Counter(steps[node] for node, _ in self._offers)
        weights = (NEARNESS ** steps[node] / crowd[steps[node]] for node, _ in self._offers)
        self._cumulative = list(itertools.accumulate(weights))

    def _draw(self, count: int) -> list[tuple[int, int]]:
        return self._rng.choices(self._offers, cum_weights=self._cumulative, k=count) if self._offers else []

    def encode(self, chromosomes: Iterable[Chromosome]) -> Choices:
        listed = list(chromosomes)
        choices = self._problem.network.no_choices(len(listed))
        for row, chromosome in zip(choices, listed, strict=True):
            row[list(chromosome)] = list(chromosome.values())
        return choices

    def cost(self, chromosome: Chromosome) -> float:
        return sum(self._prices[node][state] for node, state in chromosome.items())

    def fits(self, chromosome: Chromosome) -> bool:
        checkpoint()
        return self.cost(chromosome) <= self._problem.cap

    def random_chromosome(self) -> Chromosome:
        """Algorithm 1: add random interventions while they fit."""
        return self._filled({}, 2 * len(self._offers))

    def _filled(self, chromosome: Chromosome, tries: int) -> Chromosome:
        filled, left = dict(chromosome), self._problem.cap - self.cost(chromosome)
        for node, state in self._draw(tries):
            if node not in filled and self._prices[node][state] <= left:
                filled[node] = state
                left -= self._prices[node][state]
        return self.repaired(filled)

    def repaired(self, chromosome: Chromosome) -> Chromosome:
        chromosome = dict(chromosome)
        while not self.fits(chromosome):
            del chromosome[self._rng.choice(sorted(chromosome))]
        return chromosome

    def crossed(self, mother: Chromosome, father: Chromosome) -> list[Chromosome]:
        """One-point crossover: the two swap their tails."""
        point = self._rng.choice(self._genes[1:] or [0])
        return [
            self.repaired({n: s for n, s in head.items() if n < point} | {n: s for n, s in tail.items() if n >= point})
            for head, tail in ((mother, father), (father, mother))
        ]

    def replaced(self, chromosome: Chromosome) -> Chromosome:
        """The first mutation: a random intervention comes in, others make room for it, and spare money is used."""
        ((node, state),) = self._draw(1)
        child = dict(chromosome)
        if child and self._rng.random() < 0.5:
            del child[self._rng.choice(sorted(child))]
        child.pop(node, None)
        while child and not self.fits(child | {node: state}):
            del child[self._rng.choice(sorted(child))]
        return self._filled(child | {node: state}, tries=self._rng.choice((0, 8)))

    def swapped(self, chromosome: Chromosome) -> Chromosome:
        """The second mutation: two funded participants swap states, if both are for sale and it fits."""
        if len(chromosome) < 2:
            return chromosome
        first, second = self._rng.sample(sorted(chromosome), 2)
        child = chromosome | {first: chromosome[second], second: chromosome[first]}
        for_sale = child[first] in self._prices[first] and child[second] in self._prices[second]
        return child if for_sale and self.fits(child) else chromosome

    def offspring(
        self, population: list[Chromosome], risks: list[float], options: Options, known: dict[int, float]
    ) -> list[Chromosome]:
        """Children of parents drawn by roulette. One that was met before mutates again, to keep variety."""
        if not self._offers:
            return population
        parents = self._rng.choices(population, fitness(risks), k=len(population) + len(population) % 2)
        children = []
        for pair in zip(parents[::2], parents[1::2], strict=True):
            for child in self.crossed(*pair) if self._rng.random() < options.crossover else pair:
                if self._rng.random() < options.mutation:
                    child = self.swapped(child) if self._rng.random() < 0.25 else self.replaced(child)
                    for _ in range(RETRIES):
                        if _key(child) in known:
                            child = self.replaced(child)
                children.append(child)
        return children
