"""Finds the engine, and keeps it running for all the calls of this process."""

import atexit
import codecs
import contextlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Optional

PACKAGE = Path(__file__).resolve().parent
SECONDS_TO_STOP = 30


class IsstError(RuntimeError):
    """A run has failed. The message says why, and whether it can be resumed."""


class InputError(IsstError, ValueError):
    """A setting, a file or a function is at fault."""


@contextlib.contextmanager
def rewording(pattern: str, words: str) -> Iterator[None]:
    """Keeps the names of files that this package made, and the user never saw, out of an error."""
    try:
        yield
    except IsstError as error:
        error.args = (re.sub(pattern, words, str(error)),)
        raise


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


def jar() -> Path:
    """Returns isst.jar. A checkout builds it if it is stale."""
    home = launcher().parent.parent
    if (home / "lib" / "isst.jar").exists():
        return home / "lib" / "isst.jar"
    if subprocess.run(command(["--version"]), stdout=subprocess.DEVNULL).returncode:
        raise IsstError(f"The engine in {home} could not be built.")
    return home / "spark-jobs" / "target" / "isst.jar"


def surroundings() -> object:
    """What an engine takes from this process when it starts. It serves only while that holds."""
    return os.getpid(), os.getcwd(), dict(os.environ), launcher()


class Engine:
    """A process that answers one request at a time: see ServeCommand.java."""

    def __init__(self) -> None:
        self.surroundings = surroundings()
        self.owner = os.getpid()
        variables = environment()
        variables["ISST_JAVA_OPTS"] = (f"-Disst.terminal=true -Disst.parent={self.owner} "
                                       + variables.get("ISST_JAVA_OPTS", ""))
        # In a session of its own, the engine is stopped once, by this process.
        self.process = subprocess.Popen(
            command(["serve"]), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE, env=variables, start_new_session=True, bufsize=0)

    def ask(self, request: str) -> Iterator[str]:
        """Yields the engine's messages as they come, until it ends."""
        assert self.process.stdin is not None and self.process.stderr is not None
        try:
            with open(self.process.stdin.fileno(), "wb", closefd=False) as line:
                line.write(request.encode() + b"\n")
        except BrokenPipeError:
            pass  # The engine could not start, and its messages say why.
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        while chunk := self.process.stderr.read(1 << 16):
            yield decoder.decode(chunk)
        yield f"\nThe engine ended with status {self.process.wait()}.\n"

    def stop(self) -> None:
        """Ends the process, which leaves any run as it was at its last checkpoint."""
        if self.owner == os.getpid():
            with self.process:
                self.process.terminate()
                try:
                    self.process.wait(SECONDS_TO_STOP)
                finally:
                    self.process.kill()


# A call takes an engine from this list, so threads that call at once get one each.
IDLE: list[Engine] = []


def idle_engine() -> Optional[Engine]:
    with contextlib.suppress(IndexError):
        while True:
            engine = IDLE.pop()
            if engine.surroundings == surroundings() and engine.process.poll() is None:
                return engine
            engine.stop()
    return None


@contextlib.contextmanager
def borrowed() -> Iterator[Engine]:
    """Lends an engine. One whose request is broken off, as by Ctrl-C, is stopped."""
    engine = idle_engine() or Engine()
    try:
        yield engine
    except BaseException:
        engine.stop()
        raise
    IDLE.append(engine)


@atexit.register
def stop_idle() -> None:
    while IDLE:
        IDLE.pop().stop()


def main() -> None:
    """The isst command."""
    try:
        words = command(sys.argv[1:])
    except IsstError as error:
        sys.exit(f"error: {error}")
    os.execvpe(words[0], words, environment())
