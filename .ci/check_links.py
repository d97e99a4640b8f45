#!/usr/bin/python3
"""Fails on a broken link in the manual, or on a source file that names a page that is missing.

It checks the relative links of every tracked Markdown file, and every path to a Markdown file under
the manual's folder in any tracked text file. An anchor must match a heading, as GitHub spells it.
"""

import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parent.parent
# These runs were written by earlier releases, and must stay as they were written.
FROZEN = ":!*/stored-runs/*"
FENCE = re.compile(r"^ *```.*?^ *```", re.DOTALL | re.MULTILINE)
CODE = re.compile(r"`[^`\n]*`")
HEADING = re.compile(r"^#+ +(.*)$", re.MULTILINE)
LINK = re.compile(r"\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?[^)]*\)")
PAGE = re.compile(r"\b(docs/[\w/-]+\.md)(?:#([\w-]+))?")


def blank(pattern: re.Pattern[str], text: str) -> str:
    """Removes what a pattern matches, and keeps the line numbers of the rest."""
    return pattern.sub(lambda match: "\n" * match[0].count("\n"), text)


@cache
def anchors(page: Path) -> set[str]:
    headings = HEADING.findall(blank(FENCE, page.read_text(encoding="utf-8")))
    counts = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{name}-{i}" if i else name for name, count in counts.items() for i in range(count)}


def broken(file: Path, text: str, pattern: re.Pattern[str], base: Path) -> Iterator[str]:
    """Describes each match whose path, taken from a base folder, or whose anchor is missing."""
    for match in pattern.finditer(text):
        path, anchor = match.groups()
        target = base / unquote(path) if path else file
        line = text.count("\n", 0, match.start()) + 1
        place = f"{file.relative_to(ROOT)}:{line}"
        if not target.exists():
            yield f"{place}: {path} does not exist"
        elif anchor and target.suffix == ".md" and unquote(anchor) not in anchors(target):
            yield f"{place}: {path or file.name} has no heading for #{anchor}"


def problems(file: Path) -> Iterator[str]:
    text = file.read_text(encoding="utf-8", errors="replace")
    yield from broken(file, text, PAGE, ROOT)
    if file.suffix == ".md":
        yield from broken(file, blank(CODE, blank(FENCE, text)), LINK, file.parent)


def main() -> int:
    names = subprocess.check_output(["git", "ls-files", "-z", FROZEN], cwd=ROOT, text=True)
    files = [ROOT / name for name in names.split("\0") if (ROOT / name).is_file()]
    found = dict.fromkeys(problem for file in files for problem in problems(file))
    for problem in found:
        print(problem, file=sys.stderr)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
