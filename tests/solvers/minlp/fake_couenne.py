"""A stand-in for the Couenne program, which plays back one of the outcomes that the real one is known for."""

import sys

SCRIPT = """#!{python}
import os, pathlib, shutil, sys, time
if "-v" in sys.argv:
    sys.exit(print("Couenne 0.5.8"))
seen = pathlib.Path({folder!r})
shutil.copy("couenne.opt", seen)
(seen / "folder").write_text(os.getcwd())
(seen / "pid").write_text(str(os.getpid()))
time.sleep({sleep})
if {code} is None:
    sys.exit(3)
stub = pathlib.Path(next(word for word in sys.argv if word.endswith(".nl")))
variables, constraints = stub.read_text().splitlines()[1].split()[:2]
values = ["0"] * (int(variables) if {values} else 0)
print("Lower bound:   {bound}\\nUpper bound:   0.154  (gap: 0.00%)")
header = ["couenne: done", "", "Options", "3", "0", "1", "0", constraints, "0", variables, str(len(values))]
stub.with_suffix(".sol").write_text("\\n".join([*header, *values, "objno 0 {code}", ""]))
"""


def install(folder, code=3, values=True, bound=0.0, sleep=0):
    """Its plan, when it has one, funds nobody."""
    folder.mkdir(parents=True, exist_ok=True)
    program = folder / "couenne"
    program.write_text(
        SCRIPT.format(python=sys.executable, folder=str(folder), code=code, values=values, bound=bound, sleep=sleep)
    )
    program.chmod(0o755)
    return program
