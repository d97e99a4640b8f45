"""Starts and resumes runs."""

import itertools
import json
import math
import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional

from . import _engine
from ._results import Location, Run

Settings = Mapping[str, Any]
DOTTED_KEY = re.compile(r"[\w-]+(\.[\w-]+)+")


def hocon(value: Any) -> str:
    """Writes a value as HOCON. Text stays text, and keys keep their order."""
    if isinstance(value, Mapping):
        lines = (f"{path_of(str(key))} = {hocon(inner)}\n" for key, inner in value.items())
        return "{\n" + "".join(lines) + "}"
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(hocon, value)) + "]"
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        value = str(value)
    if value is None or isinstance(value, (str, int, float)):
        return json.dumps(value)
    raise _engine.InputError(f"A setting cannot be a {type(value).__name__}: {value!r:.60}")


def path_of(key: str) -> str:
    return ".".join(map(json.dumps, key.split(".") if DOTTED_KEY.fullmatch(key) else [key]))


def new_folder(name: str) -> Path:
    """Claims results/NAME, or if that is taken results/NAME-2 and so on."""
    for number in itertools.count(1):
        folder = Path("results", name if number == 1 else f"{name}-{number}").absolute()
        try:
            folder.mkdir(parents=True)
            break
        except FileExistsError:
            continue
    return folder


def local(folder: Location) -> Path:
    if re.match(r"\w+://", os.fspath(folder)):
        raise _engine.InputError(f"{folder}: the Python package needs a local or mounted folder.")
    return Path(folder).expanduser().absolute()


def options(master: Optional[str], settings: Optional[Settings]) -> list[str]:
    changes = [f"--set={key}={hocon(value)}" for key, value in (settings or {}).items()]
    return changes + ([f"--master={master}"] if master else [])


def finish(arguments: Sequence[object], folder: Path, progress: bool, text: str = "",
           python: str = "") -> Run:
    try:
        _engine.execute(arguments, text, progress, python)
    except KeyboardInterrupt:
        if (folder / "manifest.json").exists():
            print(f"\nInterrupted. Continue with isst.resume({str(folder)!r})", file=sys.stderr)
        raise
    return Run(folder)


def start(configuration: "Location | Settings", name: str, out: Optional[Location],
          more: Sequence[str], progress: bool, python: str = "") -> Run:
    source, text = "-", ""
    if isinstance(configuration, Mapping):
        text = hocon(configuration)
    else:
        source = str(local(configuration))
    folder = new_folder(name) if out is None else local(out)
    try:
        return finish(["run", source, "--out", folder, *more], folder, progress, text, python)
    finally:
        if out is None and not any(folder.iterdir()):
            folder.rmdir()


def run(configuration: "Location | Settings", out: Optional[Location] = None,
        master: Optional[str] = None, *, settings: Optional[Settings] = None,
        progress: bool = True) -> Run:
    """Runs a configuration: a file, or a dict of the same keys.

    out: an empty or new folder. By default a new one under results/.
    master: Spark's master. By default all the cores of this machine.
    settings: changes on top of the configuration, such as {"run.steps": 1e6}.
    """
    name = "run" if isinstance(configuration, Mapping) else Path(configuration).stem
    return start(configuration, name, out, options(master, settings), progress)


def resume(folder: Location, master: Optional[str] = None, *, steps: Optional[float] = None,
           settings: Optional[Settings] = None, progress: bool = True) -> Run:
    """Finishes a run, or extends it to so many steps. This runs the code that the run stored."""
    settings = {**(settings or {}), **({} if steps is None else {"run.steps": steps})}
    return finish(["resume", local(folder), *options(master, settings)], local(folder), progress)
