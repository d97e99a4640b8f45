"""Calls the functions that were given to sample(), in the caller and in the engine's clients."""

import json
import math
import os
import pickle
import sys
from pathlib import Path
from typing import Any, Callable, NamedTuple, Optional

Function = Callable[[Any], Any]

# How far two copies of a function may differ: in all, and as a part of a value in each precision.
NOISE = 1e-3
DOUBLE_ROUNDING = 1e-6
SINGLE_ROUNDING = 1e-3


class Refusal(Exception):
    """A fault that needs no traceback, as the rest of a sentence about the function."""


class Functions(NamedTuple):
    value: Function
    gradient: Optional[Function]
    vectorized: bool

    def values(self, points: Any) -> Any:
        import numpy as np

        if self.vectorized:
            return without_extras(self.value(points.copy()), "one number for each row")
        return np.array([one_number(self.value(point)) for point in points.copy()])

    def gradients(self, points: Any) -> Any:
        import numpy as np

        if self.gradient is None:
            return None
        if self.vectorized:
            return self.gradient(points.copy())
        rows = [np.ravel(self.gradient(point)) for point in points.copy()]
        for row in rows:
            if len(row) != points.shape[1]:
                raise Refusal(f"has a gradient of length {len(row)}, where {points.shape[1]} was"
                              " expected.")
        return np.array(rows)

    def values_where_defined(self, points: Any) -> list[float]:
        """Returns the value at each point by itself, or NaN if the function fails there."""
        import numpy as np

        def at(point: Any) -> float:
            try:
                with np.errstate(all="ignore"):
                    return float(np.asarray(self.values(np.array([point]))).item())
            except Exception:
                return float("nan")

        return [at(point) for point in points]


def without_extras(returned: Any, expected: str) -> Any:
    if isinstance(returned, tuple) and len(returned) > 1:
        raise Refusal(f"returned a tuple of {len(returned)}, where {expected} is expected. Give a"
                      " gradient with gradient=, and compute anything else from the draws.")
    return returned


def one_number(returned: Any) -> Any:
    import numpy as np

    if isinstance(returned, float):
        return returned
    array = np.asarray(without_extras(returned, "one number"))
    if array.size != 1:
        raise Refusal(f"returned an array of shape {array.shape}, where one number is expected."
                      " Sum its terms.")
    return array.reshape(())


def first_difference(expected: list[float], found: list[float]) -> Optional[int]:
    """Returns the first place where values differ. Nothing is expected where there is a NaN."""
    import numpy as np

    for place, (wanted, value) in enumerate(zip(expected, found)):
        with np.errstate(over="ignore"):
            rounding = SINGLE_ROUNDING if float(np.float32(wanted)) == wanted else DOUBLE_ROUNDING
        tolerance = NOISE + rounding * min(abs(wanted), abs(value))
        if not (np.isnan(wanted) or value == wanted or abs(value - wanted) <= tolerance):
            return place
    return None


def try_copy(expected: str) -> None:
    """Exits with status 0 if the functions pickled on the standard input give the file's values."""
    points, values = json.loads(Path(expected).read_bytes())
    copy = Functions(*pickle.load(sys.stdin.buffer))
    sys.exit(first_difference(values, copy.values_where_defined(points)) is not None)


def unpack(file: str, version: tuple[int, int], folder: str, expected: str = "") -> Function:
    """In a client: returns the stored functions as the one that the engine calls.

    expected: the file of the caller's own values. Runs of earlier releases have none.
    """
    if sys.version_info[:2] != version:
        sys.exit("This function was stored by Python {}.{}, and runs only on that.".format(*version)
                 + " Set ISST_PYTHON to such an interpreter.")
    packed = Path(file).read_bytes()
    points, values = json.loads(Path(expected).read_bytes()) if expected else ([], [])
    if os.path.isdir(folder):
        os.chdir(folder)
    functions = Functions(*pickle.loads(packed))
    complaint = complaint_about(functions, points, values)

    def call(rows: Any) -> Any:
        if complaint:
            raise Refusal(complaint)
        return functions.values(rows), functions.gradients(rows)

    return call


def complaint_about(functions: Functions, points: list[list[float]], expected: list[float]) -> str:
    found = functions.values_where_defined(points)
    # The engine has its own words for a function that raises an exception, or that is random.
    comparable = [math.nan if math.isnan(here) else there for there, here in zip(expected, found)]
    place = first_difference(comparable, found)
    if place is None or first_difference(found, functions.values_where_defined(points)) is not None:
        return ""
    return (f"gives {found[place]:.8g} at a point where it gave {expected[place]:.8g} in the"
            " process that began the run. A module or a file that it uses is different here, or"
            " has changed since. Pass such data in the function itself, as a closure does.")
