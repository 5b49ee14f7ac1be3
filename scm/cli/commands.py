"""One function a command. `explain` has a file of its own."""

from argparse import Namespace
from collections.abc import Iterator

from scm import api, solvers
from scm.analysis.answer import Answer, frontier_figures, percent_floor
from scm.analysis.figures import Entry, Figures, Risk, risk_text
from scm.analysis.methods import check_figures, check_text, method_name
from scm.analysis.plans import effect_of, plan_figures, plan_text
from scm.cli import inputs, launch
from scm.cli.output import point_data, report_progress, show
from scm.clock import Clock
from scm.errors import InputError
from scm.formats.files import write_file
from scm.inference import infer, risks
from scm.inference.crosscheck import cross_check
from scm.model import Scenario, SupplyChain, generator
from scm.solvers.dispatch import read_off, remaining
from scm.text import counted, money, percent


def app(arguments: Namespace) -> int:
    if arguments.model:
        inputs.model(arguments)  # A bad file is reported here, before any server starts.
    return launch.serve(arguments)


def risk(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    outcome = infer(chain, inputs.states(chain, "--do", arguments.do))

    def readable() -> Iterator[str | Figures]:
        yield (
            f"Risk that {chain.target} is {chain[chain.target].states[-1]}: {risk_text(outcome.risk, outcome.interval)}"
        )
        rows: list[list[Entry]] = [
            [
                name,
                Risk(outcome.disruption(name), outcome.intervals.get(name)),
                ", ".join(f"{s} {percent(p)}" for s, p in own.items()),
            ]
            for name, own in outcome.marginals.items()
        ]
        yield Figures(["Participant", "In its last state", "Distribution"], rows)

    data = {"risk": outcome.risk, "marginals": outcome.marginals, "exact": outcome.exact, "interval": outcome.interval}
    show(arguments, data | {"marginals_exact": outcome.marginals_exact}, readable)


def frontier(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    found = solvers.frontier(
        chain, inputs.options(arguments).within(clock).time_limit, inputs.constraints(chain, arguments), report_progress
    )
    verdict = "Proven optimal" if found.optimal else "Not proven: better plans may exist"
    summary = f"{verdict}. {counted(len(found.points), 'step')}, by {found.algorithm}, in {found.seconds:.2f} s."
    points = [point_data(point) | {"bound": found.bound_at(point.cost)} for point in found.points]
    data = {"optimal": found.optimal, "exact": found.exact, "seconds": found.seconds, "algorithm": found.algorithm}
    bounds = [{"cost": cost, "risk": risk} for cost, risk in found.bounds]
    show(arguments, data | {"points": points, "bounds": bounds}, lambda: [frontier_figures(chain, found), summary])


def solve(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    budget, options, constraints = (
        inputs.budget(chain, arguments),
        inputs.options(arguments),
        inputs.constraints(chain, arguments),
    )
    if arguments.write_nl:
        from scm.solvers.minlp.formulations import write_nl

        write_nl(*remaining(chain, budget, constraints), options, arguments.write_nl)
        show(arguments, {"output": str(arguments.write_nl)}, lambda: [f"Wrote {arguments.write_nl}."])
        return
    found = solvers.solve(chain, budget, options.within(clock), constraints)

    def readable() -> Iterator[str | Figures]:
        yield (
            f"Protect {plan_text(chain, found.plan)}, for {money(found.cost, chain.currency)}. "
            f"Risk: {risk_text(found.risk, found.interval)}."
        )
        table: Figures | str = "The time limit left no room for what each intervention contributes."
        with Clock(options.time_limit - clock.elapsed).or_grace(1.5).attempt():
            table = plan_figures(
                chain, effect_of(chain, Scenario("", found.plan, constraints.shocks)), constraints.pinned
            )
        yield table
        bound = f"; no plan gets below {percent_floor(found.bound)}" if found.bound else ""
        yield (
            f"{'Proven best' if found.optimal else 'Not proven' + bound}. "
            f"{method_name(options, found.solver)}, {found.seconds:.2f} s."
        )
        yield from found.notes
        if found.better:
            yield (
                f"A better plan: protect {plan_text(chain, found.better.plan)}, "
                f"for a risk of {percent(found.better.risk)}."
            )

    show(arguments, vars(found) | {"better": found.better and point_data(found.better)}, readable)


def check(arguments: Namespace) -> int:
    chain = inputs.model(arguments)
    checked = cross_check(chain, inputs.states(chain, "--do", arguments.do))
    data = {"ok": checked.ok, "difference": checked.difference}
    show(arguments, data, lambda: [check_figures(checked), check_text(checked)])
    return 0 if checked.ok else 1


def report(arguments: Namespace) -> None:
    from scm.report.briefing import briefing

    chain, clock = inputs.model_and_clock(arguments)
    budget, options, constraints = (
        inputs.budget(chain, arguments),
        inputs.options(arguments),
        inputs.constraints(chain, arguments),
    )
    if arguments.output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f'A briefing is HTML, so the name "{arguments.output}" must end in .html.')
    with clock.required("evaluate this model"):
        risks(chain, [{}])
    built_in = options.method == "exact"
    searching = options.within(clock.share(0.5 if built_in else 0.25))
    curve = solvers.frontier(chain, searching.time_limit, constraints, report_progress)
    if built_in:
        found = read_off(chain, curve, budget, constraints, clock.left / 4)
    else:
        found = solvers.solve(chain, budget, options.within(clock.share(0.6)), constraints)
    write_file(arguments.output, briefing(Answer(chain, budget, constraints, curve, found), options, clock.left))
    show(arguments, {"output": str(arguments.output)}, lambda: [f"Wrote {arguments.output}."])


def convert(arguments: Namespace) -> None:
    _save(arguments, inputs.model(arguments))


def generate(arguments: Namespace) -> None:
    echelons = generator.parse_echelons(arguments.echelons)
    settings = {
        name: getattr(arguments, name) for name in ("states", "seed", "rules", "sharing", "measures", "hazards")
    }
    _save(arguments, generator.generate(echelons, **settings))


def _save(arguments: Namespace, chain: SupplyChain) -> None:
    notes = api.save(chain, arguments.output)
    summary = f"Wrote {arguments.output}, with {counted(len(chain.participants), 'participant')}."
    show(arguments, {"output": str(arguments.output), "notes": notes}, lambda: [summary, *notes])
