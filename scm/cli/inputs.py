"""From the command line's words to the things they name."""

import sys
from argparse import Namespace
from dataclasses import fields

from scm.errors import InputError
from scm.formats.files import read_file
from scm.formats.numbers import parse_amount
from scm.formats.reading import Reading
from scm.model import Constraints, Plan, SupplyChain
from scm.solvers import Options


def model(arguments: Namespace) -> SupplyChain:
    imported = read_file(arguments.model, Reading(arguments.target, arguments.encoding, arguments.decimal))
    for note in imported.notes:
        print(f"Note: {note}", file=sys.stderr)
    return imported.chain


def states(chain: SupplyChain, flag: str, pairs: list[str]) -> Plan:
    found: dict[str, str] = {}
    for pair in pairs:
        # Names and states may hold "=" themselves, so the split is the one that names a participant.
        splits = [(pair[:place], pair[place + 1 :]) for place, letter in enumerate(pair) if letter == "="]
        if not splits:
            raise InputError(f'{flag} is "{pair}", and should be NAME=STATE.')
        known = [split for split in splits if split[0] in chain.by_name]
        name, state = known[-1] if known else map(str.strip, splits[-1])
        if found.setdefault(name, state) != state:
            raise InputError(f'{flag} gives {name} two states: "{found[name]}" and "{state}".')
    return Plan(found)


def constraints(chain: SupplyChain, arguments: Namespace) -> Constraints:
    return Constraints(
        states(chain, "--shock", arguments.shock), states(chain, "--pin", arguments.pin), tuple(arguments.exclude)
    )


def budget(chain: SupplyChain, arguments: Namespace) -> float:
    try:
        # On a command line a point is a decimal point, as scripts write it.
        return parse_amount(arguments.budget, chain.currency, None if "," in arguments.budget else ".")
    except InputError as error:
        raise InputError(f"--budget: {error}") from None


def options(arguments: Namespace) -> Options:
    return Options(
        **{field.name: getattr(arguments, field.name) for field in fields(Options) if field.name in arguments}
    )
