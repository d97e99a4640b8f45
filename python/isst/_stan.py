"""Runs a Stan program, as a model of type stan."""

import json
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Optional, Union

from . import _running
from ._commands import Host
from ._engine import InputError
from ._folders import Location, resolved
from ._results import Run


def stan(file: Location, data: Union[Location, Mapping[str, Any], None] = None,
         steps: float = 20_000, *, walkers: Optional[int] = None, seed: Optional[int] = None,
         out: Optional[Location] = None, master: Optional[str] = None,
         settings: Optional[_running.Settings] = None, progress: bool = True,
         spark: Any = None, conf: Optional[_running.Settings] = None) -> Run:
    """Returns the posterior and the evidence of a Stan program. CMDSTAN must name CmdStan's folder.

    data: a JSON file, or a dict of numbers, lists and arrays.
    The others are as for sample().
    """
    with tempfile.TemporaryDirectory(prefix="isst-stan-") as scratch:
        system = {"type": "stan", "file": resolved(file)}
        if isinstance(data, Mapping):
            written = system["data"] = Path(scratch, "data.json")
            written.write_text(json.dumps(plain(data)))
        elif isinstance(data, (str, os.PathLike)):
            system["data"] = resolved(data)
        elif data is not None:
            raise InputError('data must be a JSON file, or a dict such as {"N": 3}.')
        configuration = {"system": system,
                         "run": {"steps": steps, "walkers": walkers, "seed": seed}}
        return _running.start(configuration, Path(file).stem, out, Host(spark, master, conf),
                              settings, progress)


def plain(value: Any) -> Any:
    """Returns data in the types that Stan's JSON has. A truth value becomes 0 or 1."""
    if isinstance(value, Mapping):
        return {str(key): plain(inner) for key, inner in value.items()}
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return [value.real, value.imag]
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, bool) else value
    raise InputError(f"Stan's data cannot hold a {type(value).__name__}: {value!r:.60}")
