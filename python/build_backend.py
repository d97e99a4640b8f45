"""Builds the wheel and the source archive (PEP 517), with the standard library alone.

The wheel holds the engine if Maven can build it. With ISST_WHEEL_ENGINE=none it does not, and the
package then looks for one when it runs.
"""

import base64
import hashlib
import io
import itertools
import os
import re
import shutil
import subprocess
import sys
import tarfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Optional

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
SOURCES = ["pyproject.toml", "pom.xml", "LICENSE", "README.md", ".mvn", "bin", "python",
           "core/pom.xml", "core/src/main", "benchmarks/pom.xml",
           "spark-jobs/pom.xml", "spark-jobs/src/main", "spark-jobs/src/assembly"]
METADATA = """\
Metadata-Version: 2.1
Name: isst
Version: {}
Summary: Infinite switch simulated tempering: averages, distributions and evidence, with error bars
License: Apache-2.0
Requires-Python: >=3.9
Requires-Dist: numpy
Requires-Dist: pandas
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: isst\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def version() -> str:
    return re.findall('__version__ = "(.*)"', (HERE / "isst" / "__init__.py").read_text("utf-8"))[0]


def files_under(path: Path) -> list[Path]:
    found = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [file for file in found if file.is_file()
            and not {"__pycache__", "dist"} & set(file.relative_to(ROOT).parts)]


def engine_files() -> Iterator[tuple[str, Path]]:
    """Yields the files of an unpacked archive that a run needs, by their paths in it."""
    library = ROOT / "lib"
    built = (library / "isst.jar").exists()
    buildable = (ROOT / "pom.xml").exists() and shutil.which("mvn")
    if os.environ.get("ISST_WHEEL_ENGINE") == "none" or not (built or buildable):
        print("This wheel holds no engine, so it will need ISST_HOME.", file=sys.stderr)
        return
    if not built:
        subprocess.run(["bash", str(ROOT / "bin" / "isst"), "--version"], check=True)
        library = ROOT / "spark-jobs" / "target"
    yield "bin/isst", ROOT / "bin" / "isst"
    for file in [library / "isst.jar", *files_under(library / "spark")]:
        if library / "spark" / "work" not in file.parents:
            yield f"lib/{file.relative_to(library).as_posix()}", file


def package_contents() -> Iterator[tuple[str, bytes]]:
    for file in files_under(HERE / "isst"):
        yield file.relative_to(HERE).as_posix(), file.read_bytes()
    for name, file in engine_files():
        yield f"isst/engine/{name}", file.read_bytes()


def description(info: str) -> Iterator[tuple[str, bytes]]:
    if (ROOT / "LICENSE").exists():
        yield f"{info}/LICENSE", (ROOT / "LICENSE").read_bytes()
    yield f"{info}/entry_points.txt", b"[console_scripts]\nisst = isst._engine:main\n"
    yield f"{info}/METADATA", METADATA.format(version()).encode()
    yield f"{info}/WHEEL", WHEEL.encode()


def write_wheel(folder: str, contents: Iterable[tuple[str, bytes]]) -> str:
    info, name = f"isst-{version()}.dist-info", f"isst-{version()}-py3-none-any.whl"
    record = ""
    with zipfile.ZipFile(Path(folder, name), "w") as wheel:
        for path, content in itertools.chain(contents, description(info)):
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if path.endswith("bin/isst") else 0o100644) << 16
            wheel.writestr(entry, content,
                           zipfile.ZIP_STORED if path.endswith(".jar") else zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
            record += f"{path},sha256={digest},{len(content)}\n"
        wheel.writestr(f"{info}/RECORD", f"{record}{info}/RECORD,,\n")
    return name


def build_wheel(wheel_directory: str, config_settings: Optional[dict[str, Any]] = None,
                metadata_directory: Optional[str] = None) -> str:
    return write_wheel(wheel_directory, package_contents())


def build_editable(wheel_directory: str, config_settings: Optional[dict[str, Any]] = None,
                   metadata_directory: Optional[str] = None) -> str:
    """Points at the checkout, whose engine the package then finds by itself."""
    return write_wheel(wheel_directory, [("isst.pth", os.fsencode(HERE) + b"\n")])


def build_sdist(sdist_directory: str, config_settings: Optional[dict[str, Any]] = None) -> str:
    stem = f"isst-{version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for file in (file for source in SOURCES for file in files_under(ROOT / source)):
            archive.add(file, f"{stem}/{file.relative_to(ROOT).as_posix()}")
        metadata = METADATA.format(version()).encode()
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size, entry.mtime = len(metadata), int(time.time())
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"
