"""The bad years in words. They are sampled, so they get an interval. The average year is exact."""

from collections.abc import Mapping, Sequence

from scm.analysis.bad_years import BadYears, Case
from scm.model import SupplyChain
from scm.model.outages import DAYS_A_YEAR
from scm.narrative.quantities import Money
from scm.narrative.tables import Entry, ResultTable
from scm.text import counted, days_text, significant
from scm.years.playing import Estimate, Played

ONE_IN = (10, 20, 100)
# By whether outages are counted one by one, and whether the years that are played give more.
REASONS = {
    (False, True): "outages come before the stocks have refilled, or overlap, while the exact figure takes stocks "
    "as full",
    (False, False): "the exact figure errs on the safe side where sources share a cause or inputs are partly missing",
    (True, True): "outages overlap or follow each other closely, while the exact figure counts each on its own",
    (True, False): "outages overlap, and the exact figure then counts the same day short for each of them",
}


def cases_of(found: BadYears) -> dict[str, Case]:
    return {"No action": found.no_action, **({"With the plan": found.planned} if found.planned else {})}


def bad_year_text(chain: SupplyChain, found: BadYears) -> str:
    def days(case: Case) -> str:
        bad = [(n, estimate) for n in ONE_IN[1:] if (estimate := case.played.one_in(n))]
        parts = [f"{days_text(case.exact, 3)} in an average year"]
        if chain.objective.words.never_short and not case.exact:
            parts = ["none from any single outage"]
        parts += [f"{f'over {significant(one.days)}' if one.days else 'none'} in one year out of {n}" for n, one in bad]
        return ", ".join(parts[:-1]) + (", and " if bad else "") + parts[-1]

    who = "the average shortage of the targets" if chain.further_targets else f"the shortage of {chain.target}"
    planned = f" With the plan it is {days(found.planned)}." if found.planned else ""
    return f"With no action, {who} is {days(found.no_action)}.{planned}"


def years_table(chain: SupplyChain, cases: Mapping[str, Played | Case]) -> ResultTable:
    """A `Case` gives the exact average, as the answer does. Years that were only played give their own."""
    columns: dict[str, Sequence[Entry]] = {"Year": ["The average year", *(f"One year in {n}" for n in ONE_IN)]}
    for title, case in cases.items():
        estimates, start = _estimates(case, ONE_IN), f"{title}: " if title else ""
        columns[f"{start}days short (95% interval)".capitalize()] = [
            _with_interval(one) if one else "too few years" for one in estimates
        ]
        if chain.objective.in_money:
            columns[f"{start}loss".capitalize()] = [_loss(chain, one) for one in estimates]
    return ResultTable.of(columns)


def exceedance_table(chain: SupplyChain, found: BadYears, years: Sequence[float]) -> ResultTable:
    """The average year, and one year in each of `years`, as numbers for a file."""
    columns: dict[str, Sequence[Entry]] = {
        "Year": ["The average year", *(f"One year in {n:g}" for n in years)],
        "One year in": [None, *years],
    }
    for title, case in cases_of(found).items():
        estimates = list(filter(None, _estimates(case, years)))
        columns[f"{title}: days short"] = [one.days for one in estimates]
        columns[f"{title}: 95% interval from"] = [None, *(one.low for one in estimates[1:])]
        columns[f"{title}: 95% interval to"] = [None, *(one.high for one in estimates[1:])]
        if chain.objective.in_money:
            columns[f"{title}: loss"] = [_loss(chain, one) for one in estimates]
    return ResultTable.of(columns)


def _estimates(case: Played | Case, years: Sequence[float]) -> list[Estimate | None]:
    if isinstance(case, Played):
        return [case.mean, *map(case.one_in, years)]
    return [Estimate(case.exact, case.exact, case.exact), *map(case.played.one_in, years)]


def _loss(chain: SupplyChain, estimate: Estimate | None) -> Money | None:
    loss = estimate and chain.objective.loss(estimate.days / DAYS_A_YEAR)
    return None if loss is None else Money(loss, chain.money, float(significant(loss)))


def _with_interval(estimate: Estimate) -> str:
    if estimate.low == estimate.high:
        return significant(estimate.days)
    return f"{significant(estimate.days)} ({significant(estimate.low)} to {significant(estimate.high)})"


def played_text(found: BadYears) -> str:
    return (
        f"{counted(found.no_action.played.years, 'year')} were played through, with stocks that drain and then take "
        f"{days_text(found.refill_days)} to refill."
    )


def disagreements(chain: SupplyChain, found: BadYears) -> list[str]:
    """Where playing the years through does not bear out the exact figure, with the likely reason."""
    lines = []
    for title, case in cases_of(found).items():
        if case.differs:
            reason = REASONS[bool(chain.counting), case.played.mean.days > case.exact]
            lines.append(
                f"{'With no action' if case is found.no_action else title}, playing the years through gives "
                f"{days_text(case.played.mean.days, 3)} short a year, and not {significant(case.exact)}. "
                f"The likely reason is that {reason}."
            )
    return lines


def second_opinion_table(found: BadYears) -> ResultTable:
    rows: list[list[Entry]] = [
        [title, significant(case.exact), _with_interval(case.played.mean), "no" if case.differs else "yes"]
        for title, case in cases_of(found).items()
    ]
    return ResultTable(
        ["Days short a year", "Exact", "Played through (95% interval)", "Within the interval, or 10%"], rows
    )
