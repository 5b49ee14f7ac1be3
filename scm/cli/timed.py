"""The commands that need a timed model: `scm stress` and `scm simulate`."""

from argparse import Namespace

from scm.analysis.stops import loss_of, shortages_in
from scm.cli import inputs
from scm.cli.output import show
from scm.errors import InputError
from scm.formats.cells.durations import parse_days
from scm.model import Plan, Scenario, Stop
from scm.model.outages import DAYS_A_YEAR
from scm.narrative.bad_years import ONE_IN, years_table
from scm.narrative.caveats import assumed_text
from scm.narrative.stops import stop_table, stop_text
from scm.years.playing import Estimate, play


def stress(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    stop, forced = Stop(arguments.stop, _days(arguments.days)), inputs.forced(chain, arguments)
    found = shortages_in(chain, stop, forced)
    targets = {
        name: {key: getattr(one, key) for key in ("days_short", "first_day", "loss")} for name, one in found.items()
    }
    plan = Plan(item for item in forced.items() if item[1] in chain.for_sale(item[0]))
    scenario = Scenario("", plan, forced.without(*plan), stop)
    data = {"loss": loss_of(found), "targets": targets, "exact": all(one.exact for one in found.values())}
    show(arguments, data, lambda: [stop_text(chain, scenario), stop_table(chain, scenario), assumed_text(chain)])


def _days(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        try:
            return parse_days(text)
        except InputError as error:
            raise InputError(f"--days: {error}") from None


def simulate(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    played = play(chain, inputs.forced(chain, arguments), arguments.played, arguments.refill_days, arguments.seed)

    def figures(estimate: Estimate | None) -> dict[str, object]:
        return {
            "days_short": estimate and estimate.days,
            "interval": estimate and (estimate.low, estimate.high),
            "loss": estimate and chain.objective.loss(estimate.days / DAYS_A_YEAR),
        }

    data = figures(played.mean) | {"years": played.years, "one_in": {str(n): figures(played.one_in(n)) for n in ONE_IN}}
    show(
        arguments,
        data,
        lambda: [years_table(chain, {"": played}), f"{played.years:,} years were played.", assumed_text(chain)],
    )
