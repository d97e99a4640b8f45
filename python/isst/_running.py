"""Starts and resumes runs."""

import contextlib
import itertools
import json
import math
import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Optional

from . import _engine, _frames
from ._commands import Host
from ._folders import Folder, Location, resolved
from ._results import Run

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


def options(settings: Optional[Settings]) -> list[str]:
    return [f"--set={key}={hocon(value)}" for key, value in (settings or {}).items()]


def finish(arguments: Sequence[object], folder: Folder, progress: bool, text: str = "",
           python: Optional[str] = None) -> Run:
    host = folder.host
    try:
        host.execute([*arguments, *host.options()], text, progress, python)
    except KeyboardInterrupt:
        if not isinstance(folder.location, Path) or folder.read("manifest.json"):
            session = "" if host.spark is None else ", spark=spark"
            print(f"\nInterrupted. Continue with isst.resume({str(folder.location)!r}{session})",
                  file=sys.stderr)
        raise
    return Run(folder.location, spark=host.spark, conf=host.conf)


def start(configuration: "Location | Settings", name: str, out: Optional[Location], host: Host,
          settings: Optional[Settings], progress: bool, python: Optional[str] = None,
          data: Any = None) -> Run:
    source, text = "-", ""
    if isinstance(configuration, Mapping):
        text = hocon(configuration)
    else:
        source = str(resolved(configuration))
    folder = Folder(new_folder(name) if out is None else out, host)
    with contextlib.ExitStack() as cleaning:
        if out is None:
            cleaning.callback(delete_if_empty, Path(folder.location))
        if data is not None:
            place = cleaning.enter_context(_frames.staged(data, folder))
            settings = {**(settings or {}), "system.data": place}
        arguments = ["run", source, "--out", folder.uri(), *options(settings)]
        started = finish(arguments, folder, progress, text, python)
    return started


def delete_if_empty(folder: Path) -> None:
    with contextlib.suppress(OSError):
        folder.rmdir()


def run(configuration: "Location | Settings", out: Optional[Location] = None,
        master: Optional[str] = None, *, settings: Optional[Settings] = None,
        progress: bool = True, data: Any = None, by: Optional[str] = None, spark: Any = None,
        conf: Optional[Settings] = None) -> Run:
    """Runs a configuration: a file, a URI, or a dict of the same keys.

    out: an empty or new folder, or a URI. By default a new folder under results/.
    master: Spark's master. By default all the cores of this machine.
    settings: changes on top of the configuration, such as {"run.steps": 1e6}.
    data: a pandas or Spark DataFrame, a path or a URI, in place of system.data.
    by: a column of the data. The model is then fitted to each group of rows with one value there.
    spark: your own session, built with configure(). It is neither reconfigured nor stopped.
    conf: Spark's settings, if there is no session.
    """
    name = "run" if isinstance(configuration, Mapping) else Path(configuration).stem
    if by is not None:
        if not isinstance(by, str):
            raise _engine.InputError("by must be the name of one column. To group by several,"
                                     " join them into one.")
        settings = {**(settings or {}), "system.by": by}
    return start(configuration, name, out, Host(spark, master, conf), settings, progress, data=data)


def resume(folder: Location, master: Optional[str] = None, *, steps: Optional[float] = None,
           settings: Optional[Settings] = None, progress: bool = True, spark: Any = None,
           conf: Optional[Settings] = None) -> Run:
    """Finishes a run, or extends it to so many steps. This runs the code that the run stored."""
    settings = {**(settings or {}), **({} if steps is None else {"run.steps": steps})}
    stored = Folder(folder, Host(spark, master, conf))
    return finish(["resume", stored.uri(), *options(settings)], stored, progress)
