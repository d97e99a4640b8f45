"""Recomputes the problems' answers without isst, and fails if a file states another.

The answers to FOLDER/some-name.conf come from some_name() in FOLDER_answers.py. A problem with no
such function has a closed form, which its comment gives.
"""

import argparse
import importlib
import math
import sys
from pathlib import Path

from problem_files import HERE, stated


def agrees(problem: Path) -> bool:
    """Prints a problem's recomputed answers, and returns whether its file states the same."""
    module = importlib.import_module(f"{problem.parent.name}_answers".replace("-", "_"))
    solve = getattr(module, problem.stem.replace("-", "_"), None)
    if solve is None:
        print(f"{problem.stem}: a closed form")
        return True
    found = solve()
    same = True
    for name, value in stated(problem).items():
        close = math.isclose(found[name], value, rel_tol=1e-8, abs_tol=1e-12)
        print(f"{problem.stem}: {name} = {found[name]:.9g}" + ("" if close else f", NOT {value}"))
        same = same and close
    return same


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="the problems; by default all")
    names = parser.parse_args().names
    chosen = [path for path in sorted(HERE.glob("*/*.conf")) if not names or path.stem in names]
    if unknown := set(names) - {path.stem for path in chosen}:
        parser.error(f"no such problem: {', '.join(sorted(unknown))}")
    sys.exit(0 if all([agrees(path) for path in chosen]) else 1)
