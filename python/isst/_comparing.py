"""Compares models by their evidences."""

import math
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Optional, Union

from ._engine import InputError
from ._folders import Location
from ._results import Run

if TYPE_CHECKING:
    from pandas import DataFrame  # type: ignore[import]


def _evidence(name: str, run: Run) -> tuple[float, float, Optional[str]]:
    if run.manifest["sweep"]:
        raise InputError(f"{name!r} is a sweep, which has one evidence for each point.")
    if run.by is not None:
        raise InputError(f"{name!r} has one evidence for each group. Join the runs' tables"
                         f' "thermodynamics" on {run.by}, and subtract their log_z.')
    if "thermodynamics" not in run.tables:
        raise InputError(f"{name!r} has no results yet.")
    if not run.manifest.get("evidence"):
        raise InputError(f"{name!r} has no evidence. That needs a proper prior, and a range of"
                         " beta from 0 that reports beta = 1.")
    if run.status != "complete":
        warnings.warn(f"{name!r} is not finished: its status is {run.status}.", stacklevel=3)
    if run.log_z_verdict == "doubtful":
        warnings.warn(f"The log Z of {name!r} is doubtful, so the comparison may be wrong by more"
                      " than its errors. See that run's warnings.", stacklevel=3)
    table = run.table("thermodynamics")
    row = table[table.beta == 1].iloc[0]
    return float(row.log_z), float(row.log_z_error), run.log_z_verdict


def compare(
    runs: Mapping[str, Union[Run, Location]], prior: Optional[Mapping[str, float]] = None, *,
    spark: Any = None, conf: Optional[Mapping[str, Any]] = None
) -> "DataFrame":
    """Returns log Bayes factors and the models' probabilities, with errors, the best first.

    The models must be of the same data. The errors take the runs to be independent.

    runs: each model's run, or its folder, by name.
    prior: each model's prior probability, up to a factor. They are equal by default.
    spark, conf: as for load().
    """
    import numpy
    import pandas

    if not isinstance(runs, Mapping) or len(runs) < 2:
        raise InputError('compare needs two runs or more by name, as in {"a": first, "b": second}.')
    if prior is None:
        prior = dict.fromkeys(runs, 1.0)
    if set(prior) != set(runs) or not all(0 < each < math.inf for each in prior.values()):
        raise InputError(f"prior: expected a number above zero for each of {list(runs)}.")
    rows = [_evidence(name, run if isinstance(run, Run) else Run(run, spark=spark, conf=conf))
            for name, run in runs.items()]
    log_z, error, verdicts = (numpy.array(column) for column in zip(*rows))

    best = numpy.argmax(log_z)
    others = numpy.arange(len(rows)) != best
    log_weight = log_z + numpy.log([prior[name] for name in runs])
    probability = numpy.exp(log_weight - numpy.logaddexp.reduce(log_weight))
    # The derivative of probability i with respect to log Z of model j is p_i (delta_ij - p_j).
    slopes = probability[:, None] * (numpy.eye(len(rows)) - probability)
    return pandas.DataFrame({
        "model": list(runs),
        "log_z": log_z,
        "log_z_error": error,
        "log_bayes_factor": log_z - log_z[best],
        "log_bayes_factor_error": numpy.where(others, numpy.hypot(error, error[best]), 0),
        "probability": probability,
        "probability_error": numpy.sqrt(slopes**2 @ error**2),
        "log_z_verdict": verdicts,
    }, index=list(runs)).sort_values(["probability", "log_z"], ascending=False, kind="stable")
