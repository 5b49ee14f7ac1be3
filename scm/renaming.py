"""Renaming a file over another, on any system."""

import time
from pathlib import Path

TRIES = 200


def rename(path: Path, target: Path) -> Path:
    """Windows refuses while either file is open, as it is for a moment in a reader or a virus scanner."""
    for _ in range(TRIES):
        try:
            return path.replace(target)
        except PermissionError:
            time.sleep(0.01)
    return path.replace(target)
