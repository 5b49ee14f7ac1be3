"""The command `scm explain`."""

from argparse import Namespace

from scm import solvers
from scm.analysis.criticality import common_sources, criticality, criticality_figures, weak_spots
from scm.analysis.figures import risk_of
from scm.analysis.plans import plan_text
from scm.cli import inputs
from scm.cli.output import show
from scm.clock import Clock
from scm.inference import evaluator_for, risks


def explain(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    options, constraints = inputs.options(arguments), inputs.constraints(chain, arguments)
    plan, optimal = constraints.pinned, None
    with clock.required("explain this model"):
        constraints.applied_to(chain)
        sources, interval = common_sources(chain), evaluator_for(chain).interval
        ready = clock.elapsed
        entries = criticality(chain, plan | constraints.shocks)
        if arguments.budget is not None:
            # The same is worked out again with the plan in place, so the search leaves time for that.
            searching = Clock(clock.left - 2 * (clock.elapsed - ready))
            found = solvers.solve(chain, inputs.budget(chain, arguments), options.within(searching), constraints)
            plan, optimal = found.plan, found.optimal
            entries = criticality(chain, plan | constraints.shocks)
        (now,) = risks(chain, [plan | constraints.shocks])
    exact = evaluator_for(chain).exact
    participants = [
        {
            key: getattr(e, key)
            for key in (
                "name",
                "risk_if_operational",
                "risk_if_disrupted",
                "cost",
                "removed_per_cost",
                "single_point_of_failure",
            )
        }
        | (
            {}
            if exact
            else {
                "interval_if_operational": interval(e.risk_if_operational),
                "interval_if_disrupted": interval(e.risk_if_disrupted),
            }
        )
        for e in entries
    ]
    data = {"risk": now, "exact": exact, "interval": interval(now), "plan": plan, "optimal": optimal}
    heading = f"With {plan_text(chain, plan)} protected, the risk is {risk_of(chain, now)}."
    show(
        arguments,
        data | {"participants": participants, "common_sources": [vars(source) for source in sources]},
        lambda: [heading, criticality_figures(chain, entries), "\n".join(weak_spots(chain, entries))],
    )
