"""One function for each command, apart from those in explain.py and timed.py."""

from argparse import Namespace
from collections.abc import Iterator

from scm import api, solvers
from scm.analysis.answer import Answer
from scm.analysis.gains import gains
from scm.analysis.plans import baseline_of, effect_of
from scm.cli import inputs, launch
from scm.cli.output import point_data, report_progress, show
from scm.clock import Clock
from scm.currency import money
from scm.errors import InputError
from scm.formats.files import write_file
from scm.inference import cross_check, infer, risks, target_outcomes
from scm.model import Constraints, Plan, Scenario, SupplyChain, generator
from scm.narrative.actions import constraints_text, decision_text, order_text
from scm.narrative.caveats import assumed_text, left_out_text
from scm.narrative.frontier import frontier_table
from scm.narrative.gains import gains_table, largest, targets_table, unhelped_text
from scm.narrative.methods import check_table, check_text, method_name
from scm.narrative.net_benefit import best_value_text, period_text, return_text
from scm.narrative.outcome_text import floor_text, outlook_text, reaching
from scm.narrative.plans import plan_table
from scm.narrative.quantities import disruption_of, risk_at, risk_of
from scm.narrative.tables import ResultTable
from scm.solvers.dispatch import read_off, remaining, solve_in_full
from scm.text import counted, percent
from scm.tolerances import SAME_RISK


def app(arguments: Namespace) -> int:
    if arguments.model:
        inputs.model(arguments)  # A bad file is reported here, before any server starts.
    return launch.serve(arguments)


def risk(arguments: Namespace) -> None:
    chain = inputs.model(arguments)
    outcome = infer(chain, inputs.forced(chain, arguments))

    def readable() -> Iterator[str | ResultTable]:
        found = risk_of(chain, outcome.risk)
        in_days = chain.objective.in_days
        yield outlook_text(chain, found) if in_days else f"{chain.objective.full_name}: {found.in_full}"
        yield assumed_text(chain)
        if chain.further_targets:
            yield targets_table(chain, outcome)
        names, disruptions = (
            list(outcome.marginals),
            [disruption_of(chain, outcome, name) for name in outcome.marginals],
        )
        if in_days:
            yield ResultTable.of({"Participant": names, chain.objective.words.heading: disruptions})
        else:
            spelt_out = [", ".join(f"{s} {percent(p)}" for s, p in own.items()) for own in outcome.marginals.values()]
            yield ResultTable.of({"Participant": names, "In its last state": disruptions, "Distribution": spelt_out})

    data = {"risk": outcome.risk, "marginals": outcome.marginals, "exact": outcome.exact, "interval": outcome.interval}
    data["days_short"] = chain.objective.days_short(outcome.risk)
    data |= {"loss": chain.objective.loss(outcome.risk), "targets": target_outcomes(chain, outcome.marginals)}
    show(arguments, data | {"marginals_exact": outcome.marginals_exact}, readable)


def frontier(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    limit, constraints = inputs.options(arguments).within(clock).time_limit, inputs.constraints(chain, arguments)
    found = solvers.frontier(chain, limit, constraints, report_progress)
    in_part = f"Not proven: better plans may exist, except at {counted(sum(found.points.proven), 'proven step')}"
    verdict = f"Proven optimal{chain.objective.words.setting}{_under(constraints)}" if found.optimal else in_part
    summary = f"{verdict}. {counted(len(found.points), 'step')}, by {found.algorithm}, in {found.seconds:.2f} s."
    points = [
        point_data(point) | {"bound": found.bound_at(point.cost), "proven": point.proven} for point in found.points
    ]
    data = {"optimal": found.optimal, "exact": found.exact, "seconds": found.seconds, "algorithm": found.algorithm}
    bounds = [{"cost": cost, "risk": risk} for cost, risk in found.bounds]
    value = f"{best_value_text(chain, found)} {period_text(chain)}".strip()
    show(
        arguments,
        data | {"points": points, "bounds": bounds, "best_value": found.best_value},
        lambda: [
            constraints_text(chain, constraints),
            frontier_table(chain, found),
            value,
            summary,
            assumed_text(chain),
            left_out_text(chain),
        ],
    )


def _under(constraints: Constraints) -> str:
    return ", under the conditions above" if constraints else ""


def solve(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    budget, options = inputs.budget(chain, arguments), inputs.options(arguments)
    constraints = inputs.constraints(chain, arguments)
    if arguments.write_nl:
        from scm.solvers.minlp.formulations import write_nl

        write_nl(*remaining(chain, budget, constraints), options, arguments.write_nl)
        show(arguments, {"output": str(arguments.write_nl)}, lambda: [f"Wrote {arguments.write_nl}."])
        return
    found = solve_in_full(chain, budget, options.within(clock), constraints)

    def readable() -> Iterator[str | ResultTable]:
        outcome = risk_at(chain, found.point)
        reached = (
            outlook_text(chain, outcome)
            if chain.objective.in_days
            else f"{chain.objective.name.capitalize()}: {outcome.in_full}."
        )
        yield constraints_text(chain, constraints)
        yield f"{order_text(chain, found.plan)}, for {money(found.cost, chain.money)}. {reached}"
        yield assumed_text(chain)
        yield left_out_text(chain)
        details: list[ResultTable | str] = ["The time limit left no time to work out what each option adds."]
        with Clock(options.time_limit - clock.elapsed).or_grace(1.5).attempt():
            details = list(_plan_details(chain, Scenario("", found.plan, constraints.shocks), constraints.pinned))
        yield from details
        setting = chain.objective.words.setting + _under(constraints)
        bound = f"; no plan gets below {floor_text(chain, found.bound)}{setting}" if found.bound else ""
        yield (
            f"{'Proven best' + setting if found.optimal else 'Not proven' + bound}. "
            f"{method_name(options, found.solver)}, {found.seconds:.2f} s."
        )
        yield from found.notes
        if found.better:
            yield (
                f"A better plan: {decision_text(chain, found.better.plan)}, "
                f"for {reaching(chain, risk_at(chain, found.better))}."
            )

    show(arguments, vars(found) | {"better": found.better and point_data(found.better)}, readable)


def _plan_details(chain: SupplyChain, scenario: Scenario, pinned: Plan) -> Iterator[str | ResultTable]:
    effect = effect_of(chain, scenario)
    if chain.objective.has_net_benefit and effect.cost:
        before = risk_of(chain, baseline_of(chain, scenario.shocks).risk)
        removed = before.value - effect.risk
        ratio = f": {return_text(chain, removed, effect.cost)}" if removed > SAME_RISK else ""
        yield f"With no action it is {before.in_full}{ratio}. {period_text(chain)}"
    yield plan_table(chain, effect, pinned)
    if chain.further_targets and scenario.plan:
        found = gains(chain, scenario)
        yield from (gains_table(chain, largest(found)), unhelped_text(found))


def check(arguments: Namespace) -> int:
    chain = inputs.model(arguments)
    checked = cross_check(chain, inputs.forced(chain, arguments))
    data = {"ok": checked.ok, "difference": checked.difference}
    show(arguments, data, lambda: [check_table(checked), check_text(chain, checked)])
    return 0 if checked.ok else 1


def report(arguments: Namespace) -> None:
    from scm.report.briefing import briefing
    from scm.report.note import note

    chain, clock = inputs.model_and_clock(arguments)
    budget, options = inputs.budget(chain, arguments), inputs.options(arguments)
    constraints = inputs.constraints(chain, arguments)
    featured, suffix = inputs.featured(chain, arguments, constraints.shocks), arguments.output.suffix.lower()
    if suffix not in (".html", ".htm", ".docx"):
        raise InputError(f'The name "{arguments.output}" must end in .html for the briefing, or in .docx for the note.')
    with clock.required("evaluate this model"):
        risks(chain, [{}])
    built_in = options.method == "exact"
    searching = options.within(clock.share(0.5 if built_in else 0.25))
    curve = solvers.frontier(chain, searching.time_limit, constraints, report_progress)
    if built_in:
        found = read_off(chain, curve, budget, constraints, clock.left / 4)
    else:
        found = solvers.solve(chain, budget, options.within(clock.share(0.6)), constraints)
    answer = Answer(chain, budget, constraints, curve, found, title=arguments.title, featured=featured)
    content = note(answer, clock.left) if suffix == ".docx" else briefing(answer, options, clock.left)
    write_file(arguments.output, content)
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
