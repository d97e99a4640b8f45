"""Infinite switch simulated tempering, from Python. The manual is docs/running/python.md."""

from ._comparing import compare
from ._engine import InputError, IsstError
from ._results import Run, load
from ._running import resume, run
from ._sampling import sample, sample_density
from ._session import configure
from ._stan import stan

__version__ = "1.1.0"
__all__ = ["InputError", "IsstError", "Run", "compare", "configure", "load", "resume", "run",
           "sample", "sample_density", "stan"]
