"""What counts as a number in a model. JSON also allows true, NaN and integers too large to compute with."""

import sys
from numbers import Real
from typing import cast


def is_number(value: object) -> bool:
    return (
        isinstance(value, Real)
        and not isinstance(value, bool)
        and -sys.float_info.max <= cast(float, value) <= sys.float_info.max
    )
