"""Samples a Python function, by storing it as a model of type python."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional, Union

from . import _pickling, _running
from ._commands import Host
from ._engine import PACKAGE, InputError, rewording
from ._folders import Location
from ._functions import Function, Functions
from ._functions import unpack  # noqa: F401 (Stored runs import it from here.)
from ._results import Run

MODEL = """\
import sys

sys.path[:] = {path} + sys.path
from isst._sampling import unpack

log_likelihood = unpack("function.pickle", {version}, {folder}, "expected.json")
"""


def sample(log_likelihood: Function, priors: Mapping[str, Union[str, Mapping[str, Any]]],
           steps: float = 20_000, *, gradient: Optional[Function] = None, vectorized: bool = False,
           walkers: Optional[int] = None, seed: Optional[int] = None,
           out: Optional[Location] = None, master: Optional[str] = None,
           settings: Optional[_running.Settings] = None, progress: bool = True,
           spark: Any = None, conf: Optional[_running.Settings] = None) -> Run:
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
    return run_functions(Functions(log_likelihood, gradient, vectorized), "log-likelihood",
                         coordinates, {"steps": steps, "walkers": walkers, "seed": seed}, out,
                         Host(spark, master, conf), settings, progress)


def sample_density(log_density: Function, start: Any, steps: float = 20_000, *,
                   gradient: Optional[Function] = None, vectorized: bool = False,
                   walkers: Optional[int] = None, seed: Optional[int] = None,
                   out: Optional[Location] = None, master: Optional[str] = None,
                   settings: Optional[_running.Settings] = None, progress: bool = True,
                   spark: Any = None, conf: Optional[_running.Settings] = None) -> Run:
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
    return run_functions(Functions(log_density, gradient, vectorized), "log-density", start,
                         {"steps": steps, "walkers": walkers, "seed": seed}, out,
                         Host(spark, master, conf), settings, progress)


def run_functions(functions: Functions, returns: str, coordinates: _running.Settings,
                  run: _running.Settings, out: Optional[Location], host: Host,
                  settings: Optional[_running.Settings], progress: bool) -> Run:
    """Stores the functions with some of their values, which each client checks, and runs them."""
    # They are pickled before they are called, which may leave something like an open file.
    pickles = _pickling.candidates(tuple(functions))
    with tempfile.TemporaryDirectory(prefix="isst-sample-") as scratch:
        model = Path(scratch, "model.py")
        model.write_text(MODEL.format(path=ascii([os.path.abspath(place) for place in sys.path]),
                                      version=sys.version_info[:2], folder=ascii(os.getcwd())))
        system = {
            "type": "python",
            "file": model,
            "function": "log_likelihood",
            "returns": returns,
            "coordinates": coordinates,
            "files": shipped_packages(),
        }
        configuration = {"system": system, "run": run}
        points = json.loads(host.execute(["probe", *_running.options(settings)],
                                         _running.hocon(configuration)))
        values = functions.values_where_defined(points)
        expected = Path(scratch, "expected.json")
        expected.write_text(json.dumps([points, values]))
        faithful = (packed for packed in pickles[:-1] if is_faithful(packed, expected))
        Path(scratch, "function.pickle").write_bytes(next(faithful, pickles[-1]))
        with rewording(r"(?<=The function) 'log_likelihood' in model\.py", ""):
            return _running.start(configuration, "sample", out, host, settings, progress,
                                  sys.executable)


def is_faithful(packed: bytes, expected: Path) -> bool:
    """Tries a pickle in another process. Here, cloudpickle would overwrite the user's classes."""
    program = (f"import sys; sys.path[:] = {ascii([str(PACKAGE.parent), *sys.path])};"
               " from isst._functions import try_copy; try_copy(sys.argv[1])")
    trial = subprocess.run([sys.executable, "-c", program, expected], input=packed,
                           capture_output=True)
    return trial.returncode == 0


def shipped_packages() -> dict[str, Path]:
    """Returns the files that unpickling needs, since an executor may not have them installed."""
    pickler = getattr(sys.modules.get("cloudpickle"), "__file__", None)
    folders = [PACKAGE, *([Path(pickler).parent] if pickler else [])]
    return {f"{folder.name}/{file.name}": file
            for folder in folders for file in sorted(folder.glob("*.py"))}
