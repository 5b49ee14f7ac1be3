"""The commands and their flags."""

import math
from argparse import ArgumentParser
from importlib.metadata import version
from pathlib import Path

from scm.formats.lists.survey import ROLES
from scm.formats.reading import FLAGS
from scm.solvers.options import FORMULATIONS, GA_SETTINGS, METHODS, SOLVERS, Options
from scm.years.playing import REFILL_DAYS, YEARS

LIST_CHOICES = {
    "sheets": ("NAME", "a sheet to read"),
    "columns": ("ROLE=HEADING", f"a column's role: {', '.join(ROLES)}"),
    "ratings": ("ROLE:WORD=NUMBER", "what a rating stands for, such as probability:High=20%%"),
    "defaults": ("ROLE=NUMBER", "what a missing figure is taken to be, such as rate=0.1, or supplies=NAME"),
    "same": ("NAME=NAME", "two spellings of one participant or input; the first is kept"),
    "drop_links": ("SUPPLIER=CUSTOMER", "a link to leave out, to break a loop"),
    "hazards": ("PLACE=PROBABILITY:HIT", "add a hazard that hits everyone in a place, such as Chile=2%%:50%%"),
    "where": ("HEADING=VALUE", "which rows count; HEADING!=VALUE leaves rows out"),
    "fill": ("ROW:ROLE=VALUE", 'what an option lacks, such as "Flood wall:effect=50%%"'),
    "keep": ("NAME", "a name to keep as it is written, though it looks like a total or like another name"),
    "observed": ("FIRST..LAST", "the time that outage records cover, such as 2015..2024"),
    "years": ("N", "the years of the appraisal"),
    "discount": ("RATE", "the appraisal's discount rate, such as 3%%"),
}


def parser() -> ArgumentParser:
    top = ArgumentParser(prog="scm", description="Ripple Planner. Without a command, it opens the dashboard.")
    top.add_argument("--version", action="version", version=version("ripple-planner"))
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, reads: bool = True, prints: bool = True) -> ArgumentParser:
        # No abbreviations: a flag added later could make one ambiguous, and break a script.
        found = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if reads:
            found.add_argument(
                "model", type=Path, metavar="MODEL", nargs="?" if name == "app" else None, help="a model file"
            )
            found.add_argument("--target", metavar="NAME", help="make this participant the only target")
            found.add_argument("--encoding", metavar="NAME", help="the file's encoding, such as cp1250")
            found.add_argument(
                "--decimal", choices=[".", ","], metavar="MARK", help='the file\'s decimal mark, "." or ","'
            )
            _repeated(found, "--worst", "NAME=STATE", "move a participant's worst state to the end")
            _add_list_choices(found, has_appraisal=name != "simulate")
        if prints:
            found.add_argument("--json", action="store_true", help="print one JSON object")
        return found

    app = command("app", "Open the dashboard.", prints=False)
    app.add_argument("--port", type=int, metavar="N")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    app.add_argument("--address", default="127.0.0.1", help="where to listen (default: this computer only)")

    for name, summary in (("risk", "The risk, and the chance of each state."), ("check", "Cross-check the risk.")):
        _repeated(command(name, summary), "--do", "NAME=STATE", "set a state, or fund a level of a measure")

    frontier = command("frontier", "The least risk at every budget.")
    _add_search(frontier)
    solve = command("solve", "The best plan for one budget.")
    _add_solve(solve)
    solve.add_argument("--write-nl", type=Path, metavar="FILE.nl", help="write the Pyomo model instead of solving it")

    explain = command("explain", "Which participants matter most.")
    explain.add_argument("--budget", metavar="B", help="with the best plan for this budget funded")
    _add_search(explain)

    stress = command("stress", "What a stop of a given length does, while nothing else fails.")
    _add_stop(stress, "the stop", required=True)
    simulate = command("simulate", "Play the years through, with stocks that drain and refill.")
    simulate.add_argument(
        "--years", dest="played", type=int, default=YEARS, metavar="N", help="years to play (default %(default)s)"
    )
    simulate.add_argument("--refill-days", type=float, default=REFILL_DAYS, metavar="N", help="default %(default)s")
    simulate.add_argument("--seed", type=int, default=0, metavar="N")
    simulate.add_argument(
        "--time-limit", type=float, default=math.inf, metavar="S", help="report the years that are played by then"
    )
    for timed in (stress, simulate):
        _repeated(timed, "--do", "NAME=STATE", "set a state, or fund a level of a measure")
    report = command("report", "Write the two-page note in Word, or the full briefing in HTML.")
    _add_solve(report)
    report.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="ending in .docx or .html")
    report.add_argument("--title", default="", metavar="TEXT", help="default: the model's name")
    report.add_argument("--scenario", metavar="NAME", help="a saved scenario to show")
    _repeated(report, "--show-stop", "NAME", "show this stop, for --days, and keep the plan for the average year")
    for searching in (frontier, solve, report):
        _add_stop(searching, "the best plan for one stop, in place of the average year")

    convert = command("convert", "Write a model in another format.")
    convert.add_argument("output", type=Path, metavar="OUT")

    generate = command("generate", "Make a random chain.", reads=False)
    generate.add_argument("--echelons", required=True, metavar="8,8,1", help="participants in each echelon")
    generate.add_argument("--states", type=int, default=2, metavar="N")
    generate.add_argument("--seed", type=int, default=0, metavar="N")
    generate.add_argument("--rules", action="store_true", help="rules and small risks, in place of random tables")
    generate.add_argument("--sharing", type=float, default=0.5, metavar="P", help="chance of a second customer")
    for name in ("measures", "hazards"):
        generate.add_argument(f"--{name}", type=int, default=0, metavar="N", help=f"how many random {name} to add")
    generate.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    return top


def _repeated(command: ArgumentParser, flag: str, shape: str, summary: str) -> None:
    command.add_argument(flag, action="append", default=[], metavar=shape, help=f"{summary} (may be repeated)")


def _add_list_choices(command: ArgumentParser, has_appraisal: bool) -> None:
    group = command.add_argument_group("reading a supplier list", "Each may be repeated.")
    group.add_argument(
        "--with",
        dest="further",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="a further table, such as the firms beside the links",
    )
    group.add_argument("--accept", action="store_true", help="take every proposal, and print each")
    for name, (shape, summary) in LIST_CHOICES.items():
        if has_appraisal or name != "years":
            group.add_argument(FLAGS[name], dest=name, action="append", default=[], metavar=shape, help=summary)
    if not has_appraisal:  # There, --years are those that are played, and no cost is reported.
        command.set_defaults(years=["1"], discount=["0"])


def _add_stop(command: ArgumentParser, title: str, required: bool = False) -> None:
    group = command.add_argument_group(title)
    group.add_argument(
        "--stop",
        action="append",
        required=required,
        metavar="NAME",
        help="a participant, a hazard or a place (may be repeated, for things that stop together)",
    )
    group.add_argument("--days", metavar="N", help="how long it stops")
    group.add_argument("--depth", metavar="SHARE", help="the share of output that is lost (default 100%%)")


def _add_search(command: ArgumentParser) -> None:
    command.add_argument(
        "--time-limit", type=float, default=Options.time_limit, metavar="S", help="default %(default)g"
    )
    _repeated(command, "--shock", "NAME=STATE", "assume a state or a hazard, at no cost")
    _repeated(command, "--pin", "NAME=STATE", "require an option in every plan")
    _repeated(command, "--exclude", "NAME", "rule out funding a participant or a measure")


def _add_solve(command: ArgumentParser) -> None:
    command.add_argument("--budget", metavar="B", help="default: the model's own")
    command.add_argument("--method", choices=METHODS, default=Options.method)
    _add_search(command)
    pyomo = command.add_argument_group("methods pyomo and relax")
    pyomo.add_argument("--formulation", choices=FORMULATIONS, default=Options.formulation)
    pyomo.add_argument("--solver", choices=SOLVERS, help="default: Couenne if it is installed")
    for name in ("vi1", "vi2"):
        pyomo.add_argument(
            f"--no-{name}", dest=name, action="store_false", help=f"leave out the inequality {name.upper()}"
        )
    genetic = command.add_argument_group("method ga")
    genetic.add_argument("--seed", type=int, default=Options.seed, metavar="N")
    for name, summary in GA_SETTINGS.items():
        default = getattr(Options, name)
        genetic.add_argument(
            f"--{name}", type=type(default), default=default, metavar="N", help=f"{summary} (default {default})"
        )
