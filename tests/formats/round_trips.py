"""Writing a model and reading it again, for the tests of each format."""

import json

from scm.formats.files import parse, serialise
from scm.formats.model_file import model_json


def through(chain, kind):
    return parse(serialise(chain, f"m.{kind}").content, f"m.{kind}").chain


def rounded(chain):
    """Excel keeps 16 digits."""
    return json.loads(model_json.write(chain), parse_float=lambda text: round(float(text), 13))
