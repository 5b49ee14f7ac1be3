"""Reaching the parts of Streamlit and Pyomo that they do not promise to keep. pyproject.toml caps both for this."""

import importlib
from functools import reduce
from importlib.metadata import version
from typing import Any

from scm.errors import RippleError


def private_name(module: str, name: str, on: object = None) -> Any:
    """What a library's module holds under a name, which may be dotted. It is an error if that is gone.

    Ask before patching or overriding a name too, since Python does both in silence when there is nothing to replace.
    An attribute that only instances have is looked up `on` one.
    """
    try:
        return reduce(getattr, name.split("."), importlib.import_module(module) if on is None else on)
    except (ImportError, AttributeError) as error:
        library = module.partition(".")[0]
        raise RippleError(
            f"Ripple Planner needs {name} from {module}, which {library} {version(library)} does not have. "
            f"Install Ripple Planner again, to get a version of {library} that it was tested with."
        ) from error
