"""Methods side by side."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from scm.inference import Checker, CrossCheck
from scm.model import SupplyChain
from scm.narrative.outcome_text import floor_text
from scm.narrative.quantities import Money, change_of, risk_at, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Options, Solution
from scm.solvers.minlp.claims import SOLVER_NAMES
from scm.solvers.minlp.premises import NAMES
from scm.text import percent, significant


class CheckerWords(NamedTuple):
    name: str
    heading: str
    described: str
    how: str
    remark: str = ""


CHECKERS = {
    Checker.PGMPY: CheckerWords(
        "a separate program, pgmpy",
        "pgmpy",
        "pgmpy, an independent library,",
        "The model is handed to pgmpy, a library for Bayesian networks, which works out the same plan on its own.",
    ),
    Checker.FLOWS: CheckerWords(
        "a separate program that plays each stop through",
        "The simulation",
        "The simulation, a separate program that plays each stop through,",
        "These figures are worked out day by day, which pgmpy, a library for Bayesian networks, cannot do. "
        "So a separate simulation checks them, by playing each stop through.",
        "The usual check, by the library pgmpy, cannot follow a stop day by day.",
    ),
}


def method_name(options: Options, solver: str | None) -> str:
    """The method, with the solver that really runs."""
    if options.method in ("exact", "ga"):
        return "Built-in search" if options.method == "exact" else "Genetic algorithm"
    start = "Pyomo" if options.method == "pyomo" else "Relax and round"
    return f"{start} + {SOLVER_NAMES.get(solver or '', 'solver')}, {NAMES[options.formulation]}"


def plain_method_name(options: Options, solver: str | None) -> str:
    """The same without the paper's terms, unless a formulation was chosen under Advanced."""
    if options.method != "pyomo":
        return method_name(options, solver)
    chosen = "" if options.formulation == Options.formulation else f", {NAMES[options.formulation]}"
    return f"General-purpose solver ({SOLVER_NAMES.get(solver or '', 'Pyomo')}{chosen})"


def comparison_table(chain: SupplyChain, results: Mapping[str, Solution | str]) -> ResultTable:
    """A result that is text says why there is none."""
    best = min((found.risk for found in results.values() if isinstance(found, Solution)), default=0.0)
    solved = {name: risk_at(chain, found.point) for name, found in results.items() if isinstance(found, Solution)}
    risks = dict(zip(solved, told_apart(*solved.values()), strict=True))
    rows: list[list[Entry]] = []
    for name, found in results.items():
        if isinstance(found, str):
            rows.append([name, None, None, None, None, None, found])
            continue
        proof = "Proven best" if found.optimal else "None"
        if found.bound and not found.optimal:
            proof = f"None; at least {floor_text(chain, found.bound, below=found.risk)}"
        numbers = risks[name], Money(found.cost, chain.money), change_of(chain, found.risk - best)
        rows.append([name, *numbers, f"{significant(found.seconds, 2)}\u00a0s", proof, " ".join(found.notes)])
    return ResultTable(
        ["Method", chain.objective.heading, "Cost", "Gap to the best here", "Time", "Proof", "Notes"], rows
    )


def check_table(check: CrossCheck) -> ResultTable:
    rows = [
        [f.participant, f.state, percent(f.ours, 6), percent(f.theirs, 6), "yes" if check.ok else f"{f.difference:.2g}"]
        for f in check.figures
    ]
    return ResultTable(
        [
            "Participant",
            "State",
            "Ripple Planner",
            CHECKERS[check.checker].heading,
            "They agree" if check.ok else "Difference",
        ],
        rows,
    )


def agreement_text(check: CrossCheck) -> str:
    decimals = min(12, math.floor(-math.log10(2 * check.difference))) if check.difference else 12
    return f"The two agree to {decimals} decimal places."


def check_scope(chain: SupplyChain, check: CrossCheck) -> str:
    """Words to follow "confirmed", if some targets were left out."""
    checked = len({figure.participant for figure in check.figures} & set(chain.targets))
    return f" for {checked:,} of the {len(chain.targets):,} targets" if checked < len(chain.targets) else ""


def check_text(chain: SupplyChain, check: CrossCheck) -> str:
    words = CHECKERS[check.checker]
    if check.ok:
        confirmed = f"{words.described} confirms these figures{check_scope(chain, check)}."
        return " ".join(filter(None, [confirmed, agreement_text(check), words.remark]))
    return (
        f"{words.heading} DISAGREES, by up to {check.difference:.3g}. "
        "Do not rely on these figures, and please report this model."
    )


def check_mark(chain: SupplyChain, check: CrossCheck) -> str:
    return f"✓ Confirmed by {CHECKERS[check.checker].name}{check_scope(chain, check)}"
