"""Calls a user's function for PythonModel.java. Arguments: socket, file, function, dimension."""

import importlib.machinery
import importlib.util
import itertools
import os
import sys
from typing import Any, Callable

from isst_channel import Refusal, np, serve

# How far two values at one point may differ: in all, and as a part of their size in each precision.
NOISE = 1e-3
DOUBLE_ROUNDING = 1e-6
SINGLE_ROUNDING = 1e-3
# Among other points an adaptive solver adds more, up to this part of the spread of their values.
SPREAD_TOLERANCE = 0.05
CHECKED_ROWS = 8


def load(file: str, name: str) -> Callable[[Any], Any]:
    """Imports the file as a module, so that what it keeps for __main__ does not run."""
    module_name = os.path.splitext(file)[0]
    if module_name in sys.modules:
        module_name = "isst_" + module_name
    loader = importlib.machinery.SourceFileLoader(module_name, os.path.abspath(file))
    spec = importlib.util.spec_from_loader(module_name, loader)
    assert spec is not None
    module = sys.modules[module_name] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    function = getattr(module, name, None)
    if not callable(function):
        own = [key for key, value in vars(module).items()
               if callable(value) and getattr(value, "__module__", "") == module_name]
        sys.exit(f"{file} has no function {name!r}. It has: {', '.join(own) or 'none'}.")
    return function


def checked(returned: Any, what: str, *shapes: tuple[int, ...]) -> Any:
    array = np.asarray(returned)
    if array.dtype.kind not in "fiub":
        raise Refusal(f"returned {what} that are not real numbers: {returned!r:.80}")
    # SciPy's densities, for one, drop the axis of a single row.
    is_squeezed = shapes[0][0] == 1 and array.shape == shapes[0][1:]
    if array.shape not in shapes and not is_squeezed:
        raise Refusal(f"returned {what} of shape {array.shape}, where {shapes[0]} was expected."
                      " It takes an array of shape (walkers, dimension), and returns one value"
                      " for each walker, or the pair (values, gradients).")
    return array.astype(float).ravel()


def call(function: Callable[[Any], Any], points: Any) -> Any:
    """Returns the values, followed by the gradients if there are any."""
    walkers, dimension = points.shape
    returned = function(points.copy())
    is_pair = (isinstance(returned, (tuple, list)) and len(returned) == 2
               and (isinstance(returned, tuple) or np.ndim(returned[1]) == 2))
    values, gradients = returned if is_pair else (returned, None)
    values = checked(values, "values", (walkers,), (walkers, 1))
    if gradients is None:
        return values
    flat = (walkers,) if dimension == 1 else points.shape
    return np.concatenate([values, checked(gradients, "gradients", points.shape, flat)])


def require_independent_rows(function: Callable[[Any], Any], points: Any) -> None:
    """A sum over the wrong axis gives the right shape, and ties the walkers together."""
    values = call(function, points)[:len(points)]
    finite = np.flatnonzero(np.isfinite(values))
    if len(finite) == 0:
        return
    row = finite[-1]
    alone, again, among_copies = (
        call(function, points[[row] * copies])[0] for copies in (1, 1, len(points)))
    rounding = SINGLE_ROUNDING if np.float32(alone) == alone else DOUBLE_ROUNDING
    tolerance = NOISE + rounding * abs(alone)
    if abs(again - alone) > tolerance:
        raise Refusal(f"returned {alone:.8g} and then {again:.8g} for the same point."
                      " Its value must depend on the point alone, so fix any random seed in it.")
    spread = np.ptp(values[finite])
    for value, slack in (among_copies, 0), (values[row], SPREAD_TOLERANCE * spread):
        if abs(value - alone) > tolerance + slack:
            raise Refusal(f"returned {alone:.8g} for a point alone, and {value:.8g} for it among"
                          " others. Each row is a walker, and must be treated by itself:"
                          " look for a sum, mean or norm that lacks axis=1.")


def main() -> None:
    socket, file, name, dimension = sys.argv[1:]
    sys.argv[:] = [file]
    function = load(file, name)
    np.seterr(all="ignore")
    requests = itertools.count(1)

    def answer(_: int, rows: int, numbers: Any) -> Any:
        points = numbers.reshape(rows, int(dimension))
        # At each power of two, since walkers may all start at one point.
        if (count := next(requests)) & (count - 1) == 0:
            require_independent_rows(function, points[:CHECKED_ROWS])
        return call(function, points)

    serve(socket, answer)


if __name__ == "__main__":
    main()
