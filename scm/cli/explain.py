"""The command `scm explain`."""

from argparse import Namespace

from scm import solvers
from scm.analysis.criticality import Criticality, criticality, shared_suppliers
from scm.analysis.dependence import common_sources, target_names, unopened
from scm.analysis.hazards import hazard_shares
from scm.analysis.measures import measure_values
from scm.analysis.stops import survivals
from scm.cli import inputs
from scm.cli.output import show
from scm.clock import Clock
from scm.inference import checked_targets, interval_of, is_exact, risks
from scm.model import Plan, SupplyChain
from scm.narrative.actions import plan_text
from scm.narrative.criticality import criticality_table, shared_supplier_table
from scm.narrative.hazards import hazard_table
from scm.narrative.measures import measure_table
from scm.narrative.outcome_text import outlook_text
from scm.narrative.quantities import risk_of
from scm.narrative.stops import survival_table
from scm.narrative.tables import ResultTable
from scm.narrative.weak_spots import weak_spots

# Naming every target of every shared supplier would grow with the square of the model.
MOST_TARGETS_NAMED = 100


def explain(arguments: Namespace) -> None:
    chain, clock = inputs.model_and_clock(arguments)
    options, constraints = inputs.options(arguments), inputs.constraints(chain, arguments)
    plan, optimal = constraints.pinned, None
    with clock.required("explain this model"):
        constraints.applied_to(chain)
        exact = is_exact(chain)
        ready = clock.elapsed
        findings = _Findings(chain, plan | constraints.shocks)
        if arguments.budget is not None:
            # The same is worked out again with the plan funded, so the search leaves time for that.
            searching = Clock(clock.left - 2 * (clock.elapsed - ready))
            found = solvers.solve(chain, inputs.budget(chain, arguments), options.within(searching), constraints)
            plan, optimal = found.plan, found.optimal
            findings = _Findings(chain, plan | constraints.shocks)
    now = risk_of(chain, findings.risk)
    data = {"risk": now.value, "exact": exact, "interval": now.interval, "plan": plan, "optimal": optimal}
    action = f"{plan_text(chain, plan)} protected"
    if chain.measures:
        action = f"{plan_text(chain, plan) if plan else 'nothing'} funded"
    heading = outlook_text(chain, now, f"With {action}, ")
    show(arguments, data | findings.data(), lambda: [heading, *findings.readable()])


class _Findings:
    def __init__(self, chain: SupplyChain, forced: Plan) -> None:
        self.chain, self.forced = chain, forced
        (self.risk,) = risks(chain, [forced])
        self.entries, self.sources = criticality(chain, forced), common_sources(chain, forced)
        self.measures = measure_values(chain, forced) if chain.measures else []
        self.hazards = hazard_shares(chain, forced) if chain.hazards else []
        self.shared = shared_suppliers(chain, forced) if chain.further_targets else []
        self.survivals = survivals(chain, forced) if chain.timed else []
        self.survives = {one.name: one.survives for one in self.survivals}

    def readable(self) -> list[str | ResultTable]:
        chain = self.chain
        return [
            measure_table(chain, self.measures),
            hazard_table(chain, self.hazards),
            shared_supplier_table(chain, self.shared),
            criticality_table(chain, self.entries),
            survival_table(self.survivals),
            "\n".join(weak_spots(chain, self.entries, plan=self.forced)),
        ]

    def data(self) -> dict[str, object]:
        chain, loss = self.chain, self.chain.objective.loss
        measure_keys = "name level cost in_plan risk_without risk_with removed removed_per_cost"
        hazard_keys = "name probability risk_if_absent risk_if_strikes caused share"
        return {
            "loss": loss(self.risk),
            "participants": list(map(self._participant, self.entries)),
            "common_sources": [vars(source) for source in self.sources],
            "unopened": unopened(chain, self.forced),
            "targets_checked": len(checked_targets(chain)),
            "measures": [_picked(m, measure_keys) | {"loss_removed": loss(m.removed)} for m in self.measures],
            "hazards": [
                _picked(h, hazard_keys) | {"loss_caused": loss(h.caused), "survives": self.survives.get(h.name)}
                for h in self.hazards
            ],
            "shared_suppliers": [
                _picked(entry, "name caused target_count")
                | {
                    "loss_caused": loss(entry.caused),
                    "targets": target_names(chain, entry.reach, MOST_TARGETS_NAMED),
                }
                for entry in self.shared
            ],
        }

    def _participant(self, entry: Criticality) -> dict[str, object]:
        keys = "name risk_if_operational risk_if_disrupted cost removed_per_cost single_point_of_failure fatal_to"
        found = _picked(entry, keys) | {"survives": self.survives.get(entry.name)}
        if not is_exact(self.chain):
            found["interval_if_operational"] = interval_of(self.chain, entry.risk_if_operational)
            found["interval_if_disrupted"] = interval_of(self.chain, entry.risk_if_disrupted)
        return found


def _picked(entry: object, keys: str) -> dict[str, object]:
    return {key: getattr(entry, key) for key in keys.split()}
