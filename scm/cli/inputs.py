"""Turning the command's arguments into a model, a budget, options and constraints."""

import gc
import sys
from argparse import Namespace
from dataclasses import fields

from scm.clock import Clock
from scm.errors import InputError
from scm.formats.cells.by_kind import parse_depth
from scm.formats.cells.durations import parse_days
from scm.formats.cells.numbers import parse_amount
from scm.formats.files import read_file
from scm.formats.reading import FLAGS, Reading, named_states
from scm.model import Constraints, Plan, Scenario, Stop, SupplyChain
from scm.model.stops import problems_of, under_stop
from scm.narrative.scenarios import scenario_problems
from scm.solvers import Options
from scm.text import listing, quoted, suggestion


def reading(arguments: Namespace) -> Reading:
    return Reading(**{name: getattr(arguments, name) for name in (*FLAGS, "target", "encoding", "decimal", "accept")})


def model(arguments: Namespace) -> SupplyChain:
    imported = read_file(arguments.model, reading(arguments), arguments.further)
    if imported.summary:
        print(imported.summary, file=sys.stderr)
    for note in imported.notes:
        print(f"Note: {note.worded('command')}", file=sys.stderr)
    return imported.chain


def model_and_clock(arguments: Namespace) -> tuple[SupplyChain, Clock]:
    """The model, and the time left to work on it. As much time as reading took is kept back for printing."""
    reading = Clock(0)
    chain, limit = model(arguments), options(arguments).time_limit
    if "stop" in arguments:
        chain = under_stop(chain, stop(arguments))
    # Otherwise each full collection walks the whole model, which takes tenths of a second on a large one.
    gc.freeze()
    return chain, Clock(limit - min(reading.elapsed, limit / 3))


def forced(chain: SupplyChain, arguments: Namespace) -> Plan:
    return named_states(chain, "do", arguments.do)


def stop(arguments: Namespace) -> Stop | None:
    if arguments.stop:
        return _stop_of(arguments.stop, "--stop", arguments)
    for flag in ("days", "depth"):
        if getattr(arguments, flag) is not None and not getattr(arguments, "show_stop", None):
            raise InputError(f"--{flag} needs --stop, to say what stops.")
    return None


def _stop_of(names: list[str], flag: str, arguments: Namespace) -> Stop:
    if arguments.days is None:
        raise InputError(f"{flag} needs --days, to say how long the stop lasts, as in --days 90.")
    try:
        depth = 1.0 if arguments.depth is None else parse_depth(arguments.depth, in_percent=False)
    except InputError as error:
        raise InputError(f"--depth: {error}") from None
    return Stop(tuple(dict.fromkeys(names)), _days(arguments.days), depth)


def _days(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        try:
            return parse_days(text)
        except InputError as error:
            raise InputError(f"--days: {error}") from None


def featured(chain: SupplyChain, arguments: Namespace, shocks: Plan) -> Scenario | None:
    """The scenario that a note or a briefing is asked to show."""
    flags = {"--scenario": arguments.scenario, "--stop": arguments.stop, "--show-stop": arguments.show_stop}
    if len(given := [flag for flag, value in flags.items() if value]) > 1:
        raise InputError(f"{listing(given)} each choose the scenario that is shown. Give only one of them.")
    if not arguments.show_stop:
        return scenario(chain, arguments.scenario)
    shown = _stop_of(arguments.show_stop, "--show-stop", arguments)
    if problems := problems_of(chain, shown):
        raise InputError(*problems)
    return Scenario(shocks=shocks, stop=shown)


def scenario(chain: SupplyChain, name: str | None) -> Scenario | None:
    saved = {one.name: one for one in chain.scenarios}
    if name is not None and name not in saved:
        raise InputError(f"The model has no scenario called {quoted(name)}.{suggestion(name, saved)}")
    if name is not None and (problems := scenario_problems(chain, saved[name])):
        raise InputError(*problems)
    return saved.get(name or "")


def constraints(chain: SupplyChain, arguments: Namespace) -> Constraints:
    return Constraints(
        named_states(chain, "shock", arguments.shock),
        named_states(chain, "pin", arguments.pin),
        tuple(arguments.exclude),
    )


def budget(chain: SupplyChain, arguments: Namespace) -> float:
    if arguments.budget is None:
        if chain.budget is None:
            raise InputError("The model has no budget of its own. Give one with --budget.")
        return chain.budget
    try:
        # On a command line a point is a decimal point, as scripts write it.
        return parse_amount(arguments.budget, chain.currency, None if "," in arguments.budget else ".")
    except InputError as error:
        raise InputError(f"--budget: {error}") from None


def options(arguments: Namespace) -> Options:
    return Options(
        **{field.name: getattr(arguments, field.name) for field in fields(Options) if field.name in arguments}
    )
