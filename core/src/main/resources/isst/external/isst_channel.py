"""The scripts' side of the socket. ScriptSession.java describes the messages."""

import socket
import struct
import sys
import traceback
from typing import Any, Callable

try:
    import numpy as np
except ImportError:
    sys.exit(f"{sys.executable} has no NumPy. Set ISST_PYTHON to an interpreter that has.")

REQUEST = struct.Struct("=3i")
COUNT = struct.Struct("=i")
LONGEST_MESSAGE = 4000


class Refusal(Exception):
    """A fault that needs no traceback, as the rest of a sentence about the script."""


def describe(error: Exception) -> str:
    # The Python package has a class of this name too.
    if type(error).__name__ == Refusal.__name__:
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames
              if not frame.filename.rpartition("/")[2].startswith("isst_")]
    lines = traceback.format_list(theirs) + traceback.format_exception_only(type(error), error)
    return "raised an exception:\n" + "".join(lines)[-LONGEST_MESSAGE:]


def serve(name: str, answer: Callable[[int, int, Any], Any]) -> None:
    """Answers requests until isst closes the socket."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect("/tmp/ipi_" + name)
        incoming = connection.makefile("rb")
        while header := incoming.read(REQUEST.size):
            request, option, count = REQUEST.unpack(header)
            numbers = np.frombuffer(incoming.read(8 * count))
            try:
                reply = np.asarray(answer(request, option, numbers), dtype=float)
                connection.sendall(COUNT.pack(reply.size) + reply.tobytes())
            except Exception as error:
                text = describe(error).encode(errors="replace")
                connection.sendall(COUNT.pack(-len(text)) + text)
