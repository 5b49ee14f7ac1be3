"""The commands that need a timed model: `scm stress` and `scm simulate`."""

import sys
from argparse import Namespace

from scm.analysis import stops
from scm.cli import inputs
from scm.cli.output import show
from scm.model import Plan, Scenario
from scm.model.outages import DAYS_A_YEAR
from scm.narrative.bad_years import ONE_IN, years_table
from scm.narrative.caveats import assumed_text
from scm.narrative.stops import stop_table, stop_text
from scm.years.playing import Estimate, play


def stress(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    stop, forced = inputs.stop(arguments), inputs.forced(chain, arguments)
    assert stop
    found = stops.stress(chain, stop, forced)
    plan = Plan(item for item in forced.items() if item[1] in chain.for_sale(item[0]))
    scenario = Scenario("", plan, forced.without(*plan), stop)
    data = vars(found) | {"targets": {name: own._asdict() for name, own in found.targets.items()}}
    show(arguments, data, lambda: [stop_text(chain, scenario), stop_table(chain, scenario), assumed_text(chain)])


def _show_progress(done: float) -> None:
    """Only a person at a terminal sees it, and it is wiped at the end."""
    if sys.stderr.isatty():
        text = f"{done:.0%} played" if done < 1 else ""
        print(text.ljust(12), end="\r", file=sys.stderr, flush=True)


def simulate(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    settings = arguments.played, arguments.refill_days, arguments.seed
    played = play(chain, inputs.forced(chain, arguments), *settings, _show_progress, arguments.time_limit)
    _show_progress(1)
    count = f"{played.years:,} years were played"
    if played.years < arguments.played:
        count += f", of the {arguments.played:,} asked for, within the time limit"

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
        lambda: [years_table(chain, {"": played}), f"{count}.", assumed_text(chain)],
    )
