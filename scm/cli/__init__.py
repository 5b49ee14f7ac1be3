"""The `scm` command. See docs/scripting.md."""

import errno
import gc
import os
import sys
from collections.abc import Sequence

from scm.cli import commands, timed
from scm.cli.arguments import parser
from scm.cli.explain import explain
from scm.cli.output import fit_any_alphabet
from scm.errors import RippleError

MOST_PROBLEMS = 200
ELSEWHERE = {"explain": explain, "stress": timed.stress, "simulate": timed.simulate}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or words[0].startswith(("--port", "--no-browser", "--address")):
        words.insert(0, "app")
    fit_any_alphabet()
    arguments = parser().parse_args(words)
    try:
        command = ELSEWHERE.get(arguments.command) or getattr(commands, arguments.command)
        status: int = command(arguments) or 0
        sys.stdout.flush()
    except RippleError as error:
        print(*error.worded("command")[:MOST_PROBLEMS], sep="\n", file=sys.stderr)
        if len(error.problems) > MOST_PROBLEMS:
            print(f"There are {len(error.problems) - MOST_PROBLEMS:,} more problems.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed_pipe = os.name == "nt" and error.errno == errno.EINVAL and error.filename is None
        if not (closed_pipe or isinstance(error, BrokenPipeError)):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        # The collection at exit would walk all that was computed, and add over half a second to a large model's limit.
        gc.freeze()
    return status
