"""Sends commands to the engine, wherever it runs, and follows their messages."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Optional

from . import _engine, _session
from ._engine import InputError, IsstError

# The engine draws its bar as a carriage return, the text, and the code that clears the line.
BAR_OR_LINE = re.compile(r"\r([^\r\n]*)\x1b\[K|([^\n]*)\n")
BAR_WIDTH = 78
# This begins the last line of a command's messages: see Request.java.
END = '\x04{"status":'


@dataclass(frozen=True)
class Host:
    """Where commands run: on the user's session, or else in an engine with these settings."""

    spark: Any = None
    master: Optional[str] = None
    conf: Optional[Mapping[str, Any]] = None

    def __post_init__(self) -> None:
        if self.spark is not None:
            if self.master or self.conf:
                raise InputError("A session has its own settings, so spark= takes neither master"
                                 " nor conf=.")
            _session.require_usable(self.spark)

    def options(self) -> list[str]:
        """Returns the options of a command that may start Spark, or reach a URI."""
        settings = [f"--conf={key}={str(value).lower() if isinstance(value, bool) else value}"
                    for key, value in (self.conf or {}).items()]
        return settings + ([f"--master={self.master}"] if self.master else [])

    def execute(self, arguments: Sequence[object], text: str = "", progress: bool = False,
                python: Optional[str] = None) -> str:
        """Runs a command with a text as its input, and returns its output. Ctrl-C stops it."""
        request = json.dumps({
            "arguments": list(map(str, arguments)),
            "input": text,
            "folder": "" if self.spark is None else os.getcwd(),
            "python": python or _engine.environment()["ISST_PYTHON"],
        })
        if self.spark is None:
            with _engine.borrowed() as engine:
                ending = follow(engine.ask(request), progress)
        else:
            with _session.asking(self.spark, request) as messages:
                ending = follow(messages, progress)
        if ending["status"]:
            raise (InputError if ending["status"] == 2 else IsstError)(ending["error"])
        return str(ending["output"])


def pieces(chunks: Iterable[str]) -> Iterator[tuple[bool, str]]:
    """Yields whether each piece of the engine's messages is a state of its bar, and its text."""
    pending = ""
    for chunk in chunks:
        pending += chunk
        while found := BAR_OR_LINE.match(pending):
            yield found[1] is not None, found[found.lastindex or 0]
            pending = pending[found.end():]


def follow(chunks: Iterable[str], progress: bool) -> dict[str, Any]:
    """Shows the bar and any notes and warnings, and returns the status, output and error."""
    others: list[str] = []
    ending = {"status": 1}
    bar = ""
    for is_bar, text in pieces(chunks):
        if text.startswith(END):
            ending = json.loads(text[1:])
            break
        if is_bar and progress and text != bar:
            bar = text
            print(f"\r{bar:{BAR_WIDTH}}", end="" if bar else "\r", file=sys.stderr, flush=True)
        elif text.startswith(("note: ", "warning: ")):
            print(f"\r{text:{BAR_WIDTH}}" if bar else text, file=sys.stderr, flush=True)
        elif not is_bar:
            others.append(text)
    error = re.sub(r"(?s)\A(.*?\n)?error: ", "", "\n".join(others), count=1).strip()
    return {**ending, "error": error}
