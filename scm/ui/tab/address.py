"""What a page's address holds, so that a reload or a link brings back the same view."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_depth
from scm.formats.cells.durations import parse_days
from scm.formats.cells.numbers import parse_money
from scm.model import Constraints, Plan, Scenario, Stop, SupplyChain
from scm.model.stops import problems_of
from scm.text import plain_number


@dataclass(frozen=True)
class View:
    """Without a budget, the page chooses one. `whatif` holds the toggles of the What-if page.

    `topic` is the open tab of the Insights page, unless that is the first. The `title` of the note and the briefing is
    not in the address.
    """

    budget: float | None = None
    whatif: Scenario = field(default_factory=Scenario)
    constraints: Constraints = field(default_factory=Constraints)
    stop: Stop | None = None
    topic: str = ""
    title: str = ""

    def renamed(self, names: Mapping[str, str]) -> "View":
        def plan(old: Plan) -> Plan:
            return Plan((names.get(name, name), state) for name, state in old.items())

        def listed(old: tuple[str, ...]) -> tuple[str, ...]:
            return tuple(names.get(name, name) for name in old)

        whatif, given = Scenario("", plan(self.whatif.plan), plan(self.whatif.shocks)), self.constraints
        constraints = Constraints(plan(given.shocks), plan(given.pinned), listed(given.excluded))
        stop = self.stop and self.stop._replace(names=listed(self.stop.names))
        return replace(self, whatif=whatif, constraints=constraints, stop=stop)

    def within(self, chain: SupplyChain) -> tuple["View", list[str]]:
        """This view less whatever the chain no longer allows, and why each part was dropped."""
        problems: list[str] = []

        def valid(plan: Plan, paid: bool = False) -> Plan:
            found = {name: chain.plan_problems({name: state}, paid) for name, state in plan.items()}
            problems.extend(problem for own in found.values() for problem in own)
            return plan.without(*(name for name, own in found.items() if own))

        shocks, assumed = valid(self.whatif.shocks), valid(self.constraints.shocks)
        pinned = valid(self.constraints.pinned, paid=True).without(*assumed)
        excluded = tuple(name for name in self.constraints.excluded if name in chain.names and name not in pinned)
        problems += [f"{name} is no longer ruled out." for name in self.constraints.excluded if name not in excluded]
        whatif = Scenario(plan=valid(self.whatif.plan, paid=True).without(*shocks), shocks=shocks)
        unfit = problems_of(chain, self.stop) if self.stop else []
        constraints = Constraints(assumed, pinned, excluded)
        view = replace(self, whatif=whatif, constraints=constraints, stop=None if unfit else self.stop)
        return view, list(dict.fromkeys([*problems, *unfit]))


def query_string(model: str, view: View, method: str = "exact") -> str:
    parts: dict[str, object] = {
        "fund": view.whatif.plan,
        "shock": view.whatif.shocks,
        "assume": view.constraints.shocks,
        "pin": view.constraints.pinned,
        "exclude": view.constraints.excluded,
        "also": view.stop.names[1:] if view.stop else (),
    }
    budget = {} if view.budget is None else {"budget": plain_number(view.budget)}
    lists = {
        key: json.dumps(value, default=dict, ensure_ascii=False, separators=(",", ":"))
        for key, value in parts.items()
        if value
    }
    stop = {"stop": view.stop.names[0], "days": plain_number(view.stop.days)} if view.stop else {}
    if view.stop and view.stop.depth < 1:
        stop["depth"] = plain_number(view.stop.depth)
    further = {"method": "" if method == "exact" else method, "tab": view.topic}
    return urlencode({"model": model, **budget, **lists, **stop, **{key: one for key, one in further.items() if one}})


def read_view(query: Mapping[str, str]) -> tuple[View, list[str]]:
    """The view in an address, and what in it could not be read."""
    problems, budget = [], None
    try:
        budget = parse_money(query["budget"], None if "," in query["budget"] else ".")[0] if "budget" in query else None
    except InputError as error:
        problems.append(f"The budget in the address was left out: {error}")

    def names(key: str, kind: type) -> dict[str, str]:
        try:
            found = json.loads(query[key]) if key in query else kind()
        except (ValueError, RecursionError):
            found = None
        if isinstance(found, kind) and isinstance(found, dict | list):
            pairs = found.items() if isinstance(found, dict) else ((name, "") for name in found)
            return {str(name): str(state) for name, state in pairs}
        problems.append(f'"{key}" in the address could not be read, and was left out.')
        return {}

    fund, shock, assume, pin = (Plan(names(key, dict)) for key in ("fund", "shock", "assume", "pin"))
    constraints, stop = Constraints(assume, pin, tuple(names("exclude", list))), None
    try:
        if "stop" in query:
            stopped = tuple(dict.fromkeys([query["stop"], *names("also", list)]))
            stop = Stop(stopped, parse_days(query.get("days", "")), parse_depth(query.get("depth", "1"), False))
    except InputError as error:
        problems.append(f"The stop in the address was left out: {error}")
    return View(budget, Scenario("", fund, shock), constraints, stop, query.get("tab", "")), problems
