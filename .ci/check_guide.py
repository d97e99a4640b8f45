#!/usr/bin/python3
"""Runs the commands of docs/guide/guide.md in a folder, and fails unless they print what it shows.

A hocon block is saved under the name in its first line. A text block is the output of the sh block
before it. With --write, the guide's text blocks are replaced instead.
"""

import argparse
import difflib
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GUIDE = ROOT / "docs" / "guide" / "guide.md"
BLOCK = re.compile(r"```(hocon|sh|text)\n(.*?)```", re.DOTALL)


def run(commands: str, folder: Path) -> str:
    """Returns the results and the warnings, without the lines of progress."""
    path = f"{ROOT / 'bin'}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(["bash", "-ec", commands], cwd=folder, capture_output=True, text=True,
                          env={**os.environ, "ISST": str(ROOT), "PATH": path})
    if done.returncode:
        sys.exit(f"{commands}failed:\n{done.stderr}")
    warnings = re.findall(r"(?m)^warning: .*\n", done.stderr)
    return done.stdout.replace(f"{folder}/", "") + "".join(warnings)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder to work in")
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir()
    outputs = []

    def follow(block: re.Match[str]) -> str:
        kind, text = block.groups()
        if kind == "hocon":
            (folder / text.splitlines()[0].removeprefix("# ")).write_text(text)
        elif kind == "sh":
            outputs.append(run(text, folder))
        return f"```text\n{outputs[-1]}```" if kind == "text" else block[0]

    shown = GUIDE.read_text()
    found = BLOCK.sub(follow, shown)
    if arguments.write:
        GUIDE.write_text(found)
        return 0
    sys.stdout.writelines(difflib.unified_diff(shown.splitlines(True), found.splitlines(True)))
    return int(found != shown)


if __name__ == "__main__":
    sys.exit(main())
