"""Names for the kinds of array in use."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.integer[Any]]
Texts = NDArray[np.object_]
Flags = NDArray[np.bool_]
# One row a plan and one column a participant, holding the forced state's index, or FREE.
Choices = NDArray[np.int8]
FREE = -1
