"""Reads the data and the stated answers of the problems."""

import re
from pathlib import Path

import numpy as np

from integrals import Answers, Array

HERE = Path(__file__).resolve().parent


def columns(path: str) -> Array:
    """Returns the columns of a CSV file, whose path is relative to this folder."""
    return np.loadtxt(HERE / path, delimiter=",", skiprows=1, unpack=True)


def parameter(path: str, name: str) -> Array:
    """Returns a list of numbers from a configuration, whose path is relative to this folder."""
    text = (HERE / path).read_text(encoding="utf-8")
    [numbers] = re.findall(rf"\b{name} = \[([^\]]*)\]", text)
    return np.array([float(number) for number in numbers.split(",")])


def stated(problem: Path) -> Answers:
    """Returns the answers in a problem's comments."""
    lines = re.findall(r"^# known: (\w+) = (\S+)", problem.read_text(encoding="utf-8"), re.M)
    return {name: float(value) for name, value in lines}
