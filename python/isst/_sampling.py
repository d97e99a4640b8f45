"""Samples a Python function, by storing it as a model of type python."""

import os
import pickle
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Callable, Optional, Union

from . import _pickling, _running
from ._engine import InputError
from ._results import Location, Run

Function = Callable[[Any], Any]

MODEL = """\
import sys

sys.path[:] = {path} + sys.path
from isst._sampling import unpack

log_likelihood = unpack("function.pickle", {version}, {folder})
"""


def sample(log_likelihood: Function, priors: Mapping[str, Union[str, Mapping[str, Any]]],
           steps: float = 20_000, *, gradient: Optional[Function] = None, vectorized: bool = False,
           walkers: Optional[int] = None, seed: Optional[int] = None,
           out: Optional[Location] = None, master: Optional[str] = None,
           settings: Optional[_running.Settings] = None, progress: bool = True) -> Run:
    """Returns the posterior and the evidence of a model.

    log_likelihood: takes a vector, in the order of the priors.
    priors: for each name a prior such as "normal(0, 3)", or the keys of a coordinate, such as
        {"prior": "normal(0, 3)", "length": 5}.
    steps: for each walker, after the warm-up.
    gradient: of the log-likelihood. Without it, a step takes one more call for each coordinate.
    vectorized: whether both functions take one row for each walker.
    The others are as for run().
    """
    if not callable(log_likelihood) or not (gradient is None or callable(gradient)):
        raise InputError("log_likelihood and gradient must be functions.")
    if (not isinstance(priors, Mapping) or not priors
            or not all(isinstance(prior, (str, Mapping)) for prior in priors.values())):
        raise InputError('priors must be a dict such as {"a": "uniform(-5, 5)"}.')
    coordinates = {name: prior if isinstance(prior, Mapping) else {"prior": prior}
                   for name, prior in priors.items()}
    return run_functions((log_likelihood, gradient, vectorized), "log-likelihood", coordinates,
                         {"steps": steps, "walkers": walkers, "seed": seed}, out,
                         _running.options(master, settings), progress)


def sample_density(log_density: Function, start: Any, steps: float = 20_000, *,
                   gradient: Optional[Function] = None, vectorized: bool = False,
                   walkers: Optional[int] = None, seed: Optional[int] = None,
                   out: Optional[Location] = None, master: Optional[str] = None,
                   settings: Optional[_running.Settings] = None, progress: bool = True) -> Run:
    """Returns draws from a density that need not be normalised, and the log of its integral.

    log_density: takes a vector, and includes any priors.
    start: a vector, which is called x in the results. Or, for each name, a start or the keys of a
        coordinate, such as {"lower": 0, "length": 5}.
    The others are as for sample().
    """
    import numpy as np

    if not callable(log_density) or not (gradient is None or callable(gradient)):
        raise InputError("log_density and gradient must be functions.")
    if not isinstance(start, Mapping):
        vector = np.atleast_1d(start)
        if vector.ndim != 1 or vector.size == 0 or vector.dtype.kind not in "fiu":
            raise InputError('start must be a vector of numbers, or a dict such as {"a": 0}.')
        start = {"x": vector}
    return run_functions((log_density, gradient, vectorized), "log-density", start,
                         {"steps": steps, "walkers": walkers, "seed": seed}, out,
                         _running.options(master, settings), progress)


def run_functions(functions: tuple[Function, Optional[Function], bool], returns: str,
                  coordinates: _running.Settings, run: _running.Settings, out: Optional[Location],
                  options: Sequence[str], progress: bool) -> Run:
    """Stores a function, its gradient and whether they are vectorized, and runs them."""
    packed = _pickling.dumps(functions)
    with tempfile.TemporaryDirectory(prefix="isst-sample-") as scratch:
        Path(scratch, "function.pickle").write_bytes(packed)
        model = Path(scratch, "model.py")
        model.write_text(MODEL.format(path=ascii([os.path.abspath(place) for place in sys.path]),
                                      version=sys.version_info[:2], folder=ascii(os.getcwd())))
        system = {
            "type": "python",
            "file": model,
            "function": "log_likelihood",
            "returns": returns,
            "coordinates": coordinates,
        }
        return _running.start({"system": system, "run": run}, "sample", out, options, progress,
                              sys.executable)


def unpack(file: str, version: tuple[int, int], folder: str) -> Function:
    """In a client: returns the stored functions as the one that the engine calls."""
    import numpy as np

    if sys.version_info[:2] != version:
        sys.exit("This function was stored by Python {}.{}, and runs only on that.".format(*version)
                 + " Set ISST_PYTHON to such an interpreter.")
    packed = Path(file).read_bytes()
    if os.path.isdir(folder):
        os.chdir(folder)
    log_likelihood, gradient, vectorized = pickle.loads(packed)

    def on_all(function: Function, points: Any) -> Any:
        own = points.copy()
        return function(own) if vectorized else np.array([function(point) for point in own])

    return lambda points: (on_all(log_likelihood, points),
                           None if gradient is None else on_all(gradient, points))
