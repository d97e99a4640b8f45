"""Puts a DataFrame's rows in a run's folder, where the engine and its executors can read them."""

import contextlib
import datetime
import math
import os
import re
import struct
import uuid
from collections.abc import Iterable, Iterator
from typing import Any

from ._engine import InputError, rewording
from ._folders import Folder, resolved

# These follow CellTable.java and Staging.java.
MAGIC = b"\0isst table\0"
PREFIX = "checkpoints/input-"
COUNT = struct.Struct(">i")

# The engine reads a part whole, so each is kept small.
CELLS_IN_PART = 200_000


@contextlib.contextmanager
def staged(data: Any, folder: Folder) -> Iterator[str]:
    """Gives the value of system.data for a path, a URI, or a pandas or Spark DataFrame."""
    if isinstance(data, (str, os.PathLike)):
        yield str(resolved(data))
        return
    name = f"{PREFIX}{uuid.uuid4()}"
    try:
        if hasattr(data, "to_spark"):
            data = data.to_spark()
        if hasattr(type(data), "sparkSession"):
            data.write.parquet(folder.uri(name))
        else:
            for number, part in enumerate(parts(data)):
                folder.write(f"{name}/part-{number}", part)
        place = re.escape(f"{folder.location}/{name}")
        with rewording(rf"(file:/*?)?{place}(/[\w.-]*\w)?", "the data"):
            yield folder.uri(name)
    finally:
        folder.delete(name)


def parts(data: Any) -> Iterator[bytes]:
    """Yields a pandas DataFrame, or a dict of columns, as tables of cells."""
    import pandas

    if not isinstance(data, (pandas.DataFrame, dict)):
        raise InputError("data must be a pandas or Spark DataFrame, a path or a URI, not a"
                         f" {type(data).__name__}.")
    frame = pandas.DataFrame(data)
    if frame.empty:
        raise InputError("data has no rows.")
    # An index with a name is a column that was set aside.
    frame = frame.reset_index([name for name in frame.index.names
                               if name is not None and name not in frame.columns])
    length = max(1, CELLS_IN_PART // frame.shape[1])
    for first in range(0, len(frame), length):
        part = frame.iloc[first:first + length]
        rows = part.astype(object).where(part.notna(), None).itertuples(index=False, name=None)
        yield b"".join([MAGIC, texts(map(str, frame.columns)), COUNT.pack(len(part)),
                        *(text("") + texts(map(cell, row)) for row in rows)])


def cell(value: Any) -> str:
    """Writes a value as ParquetTable.java does, so that both kinds of DataFrame give one result."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float) and not math.isfinite(value):
        return "Infinity" if value > 0 else "-Infinity"
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def text(value: str) -> bytes:
    encoded = value.encode(errors="replace")
    return COUNT.pack(len(encoded)) + encoded


def texts(values: Iterable[str]) -> bytes:
    each = list(map(text, values))
    return COUNT.pack(len(each)) + b"".join(each)
