"""A run's folder, on this machine or at a URI that the engine can reach."""

import contextlib
import os
import re
import shutil
import tempfile
from pathlib import Path
from typing import Optional, Union
from urllib.parse import unquote

from ._commands import Host

Location = Union[str, "os.PathLike[str]"]


def resolved(location: Location) -> Union[Path, str]:
    """Returns an absolute path, or the text of a URI that is not of a local file."""
    text = os.fspath(location)
    if local := re.match(r"file:(//(localhost)?)?(?=/)", text):
        return Path(unquote(text[local.end():]))
    if re.match(r"[a-zA-Z][a-zA-Z0-9+.-]+:/", text):
        return text.rstrip("/")
    return Path(text).expanduser().absolute()


class Folder:
    def __init__(self, location: Location, host: Host) -> None:
        self.location = resolved(location)
        self.host = host

    def uri(self, name: str = "") -> str:
        """A plain path would be on Hadoop's default file system, which may be another."""
        scheme = "file:" if isinstance(self.location, Path) else ""
        return f"{scheme}{self.location}/{name}".rstrip("/")

    def _command(self, action: str, name: str, *local: Path) -> None:
        self.host.execute(["file", *self.host.options(), action, self.uri(), name, *local])

    def read(self, name: str) -> Optional[bytes]:
        """Returns a file's bytes, or None if there is no such file."""
        if isinstance(self.location, Path):
            return contents(self.location / name)
        with tempfile.TemporaryDirectory(prefix="isst-") as scratch:
            self._command("GET", name, Path(scratch, "copy"))
            return contents(Path(scratch, "copy"))

    def write(self, name: str, data: bytes) -> None:
        if isinstance(self.location, Path):
            (self.location / name).parent.mkdir(parents=True, exist_ok=True)
            (self.location / name).write_bytes(data)
            return
        with tempfile.TemporaryDirectory(prefix="isst-") as scratch:
            Path(scratch, "copy").write_bytes(data)
            self._command("PUT", name, Path(scratch, "copy"))

    def delete(self, subfolder: str) -> None:
        """Deletes a subfolder, and on this machine its parent too if that is then empty."""
        if not isinstance(self.location, Path):
            self._command("DELETE", subfolder)
            return
        shutil.rmtree(self.location / subfolder, ignore_errors=True)
        with contextlib.suppress(OSError):
            (self.location / subfolder).parent.rmdir()


def contents(file: Path) -> Optional[bytes]:
    try:
        return file.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
