"""Finds the engine, and runs its commands."""

import codecs
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

PACKAGE = Path(__file__).resolve().parent
# The engine draws its bar as a carriage return, the text, and the code that clears the line.
BAR_OR_LINE = re.compile(r"\r([^\r\n]*)\x1b\[K|([^\n]*)\n")
BAR_WIDTH = 78
SECONDS_TO_STOP = 30


class IsstError(RuntimeError):
    """A run has failed. The message says why, and whether it can be resumed."""


class InputError(IsstError, ValueError):
    """A setting, a file or a function is at fault."""


def launcher() -> Path:
    """Returns bin/isst: of ISST_HOME, of this package, of the checkout, or on the PATH."""
    if home := os.environ.get("ISST_HOME"):
        if not Path(home, "bin", "isst").is_file():
            raise IsstError(f"ISST_HOME is {home}, which has no bin/isst. It must name a checkout"
                            " or an unpacked archive.")
        return Path(home, "bin", "isst").absolute()
    scripts = [PACKAGE / "engine" / "bin" / "isst", PACKAGE.parent.parent / "bin" / "isst"]
    scripts += [Path(folder, "isst").resolve() for folder in os.get_exec_path()]
    for script in scripts:
        # The command that pip makes for this package is called isst too.
        signs = (script.parent.parent / sign for sign in ("lib/isst.jar", "spark-jobs"))
        if script.is_file() and any(sign.exists() for sign in signs):
            return script
    raise IsstError("This package holds no engine. Set ISST_HOME to a checkout of isst or to an"
                    " unpacked archive.")


def command(arguments: Sequence[object]) -> list[str]:
    if not shutil.which("bash"):
        raise IsstError("isst needs bash. On Windows, use WSL.")
    return ["bash", str(launcher()), *map(str, arguments)]


def environment() -> dict[str, str]:
    return {"ISST_PYTHON": sys.executable, **os.environ}


def pieces(stream: IO[bytes]) -> Iterator[tuple[bool, str]]:
    """Yields whether each piece of the engine's messages is a state of its bar, and its text."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    pending = ""
    while chunk := os.read(stream.fileno(), 4096):
        pending += decoder.decode(chunk)
        while found := BAR_OR_LINE.match(pending):
            yield found[1] is not None, found[found.lastindex or 0]
            pending = pending[found.end():]
    if pending:
        yield False, pending


def follow(stream: IO[bytes], progress: bool) -> str:
    """Shows the bar and any notes and warnings, and returns the other messages."""
    others: list[str] = []
    bar = ""
    for is_bar, text in pieces(stream):
        if is_bar and progress and text != bar:
            bar = text
            print(f"\r{bar:{BAR_WIDTH}}", end="" if bar else "\r", file=sys.stderr, flush=True)
        elif text.startswith(("note: ", "warning: ")):
            print(f"\r{text:{BAR_WIDTH}}" if bar else text, file=sys.stderr, flush=True)
        elif not is_bar:
            others.append(text)
    return re.sub(r"(?s)\A(.*?\n)?error: ", "", "\n".join(others), count=1).strip()


def execute(arguments: Sequence[object], text: str, progress: bool, python: str = "") -> None:
    """Runs a command with a text as its input. On Ctrl-C it stops the engine, and waits for it."""
    variables = environment()
    variables["ISST_PYTHON"] = python or variables["ISST_PYTHON"]
    variables["ISST_JAVA_OPTS"] = (f"-Disst.terminal=true -Disst.parent={os.getpid()} "
                                   + variables.get("ISST_JAVA_OPTS", ""))
    with tempfile.TemporaryFile() as given:
        given.write(text.encode())
        given.seek(0)
        # In a session of its own, the engine is stopped once, by this process.
        process = subprocess.Popen(command(arguments), stdin=given, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE, env=variables, start_new_session=True)
    with process:
        assert process.stderr is not None
        try:
            messages = follow(process.stderr, progress)
        except BaseException:
            process.terminate()
            try:
                process.wait(SECONDS_TO_STOP)
            finally:
                process.kill()
            raise
    if process.returncode:
        kind = InputError if process.returncode == 2 else IsstError
        raise kind(messages or f"The engine ended with status {process.returncode}.")


def main() -> None:
    """The isst command."""
    try:
        words = command(sys.argv[1:])
    except IsstError as error:
        sys.exit(f"error: {error}")
    os.execvpe(words[0], words, environment())
