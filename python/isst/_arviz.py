"""Turns a run's draws into ArviZ's data, with each array in its shape."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING, Any

from ._engine import InputError, IsstError

if TYPE_CHECKING:
    from pandas import DataFrame  # type: ignore[import]

CHAINS = 4
INDICES = re.compile(r"(.+?)((?:_(?:0|[1-9][0-9]*))*)")
LOG_LIKELIHOOD = "log_lik"

# ArviZ takes a statistic named energy for a Hamiltonian.
STATISTICS = {"walker": "walker", "energy": "potential_energy"}

Index = tuple[int, ...]
Variable = tuple[str, Index, list[str]]


def _whole_arrays(
    name: str, columns: dict[Index, str], taken: Collection[str]
) -> Iterator[Variable]:
    """Yields the columns as one array if they fill one. Else their first index joins the name.

    So z_1_0 and z_1_1 are the array z_1, and a lone sigma_0 is a scalar.
    """
    if len({len(index) for index in columns}) == 1 and name not in taken:
        shape = tuple(1 + max(axis) for axis in zip(*columns))
        if math.prod(shape) == len(columns) and (len(columns) > 1 or name == LOG_LIKELIHOOD):
            yield name, shape, [columns[index] for index in sorted(columns)]
            return
    parts: dict[int, dict[Index, str]] = defaultdict(dict)
    for index, column in columns.items():
        if index:
            parts[index[0]][index[1:]] = column
        else:
            yield column, (), [column]
    for first, part in parts.items():
        yield from _whole_arrays(f"{name}_{first}", part, taken)


def variables(columns: list[str]) -> Iterator[Variable]:
    """Yields each variable's name, its shape, and its columns with the last index fastest."""
    families: dict[str, dict[Index, str]] = defaultdict(dict)
    for column in columns:
        match = INDICES.fullmatch(column)
        name, indices = match.groups() if match else (column, "")
        families[name][tuple(map(int, indices.split("_")[1:]))] = column
    taken = set(columns)
    for name, family in families.items():
        yield from _whole_arrays(name, family, taken)


def _group_of(name: str) -> str:
    if name in STATISTICS:
        return "sample_stats"
    if name == LOG_LIKELIHOOD:
        return "log_likelihood"
    return "posterior_predictive" if name.endswith("_rep") else "posterior"


def groups(draws: "DataFrame") -> dict[str, dict[str, Any]]:
    """Returns each group's arrays, whose first two axes are the chain and the draw.

    Draws are listed by walker and then by time, so each chain is some walkers one after another.
    """
    length = len(draws) // CHAINS
    if length == 0:
        raise InputError(f"to_arviz needs {CHAINS} draws or more. Raise observe.draws.")
    kept = draws.iloc[:CHAINS * length]
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    for name, shape, columns in variables(list(draws.columns)):
        values = kept[columns].to_numpy().reshape(CHAINS, length, *shape)
        found[_group_of(name)][STATISTICS.get(name, name)] = values
    return dict(found)


def to_arviz(draws: "DataFrame") -> Any:
    """Returns a DataTree, or before ArviZ 1.0 an InferenceData."""
    try:
        import arviz  # type: ignore[import]
    except ImportError as error:
        raise IsstError(f"to_arviz needs ArviZ: pip install arviz. ({error})") from None
    if arviz.__version__.startswith("0."):
        return arviz.from_dict(**groups(draws))
    return arviz.from_dict(groups(draws))
