"""The function that well.conf names."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def energy(x: Array) -> tuple[Array, Array]:
    """Takes one row for each walker, and returns the energies and their gradients."""
    first, rest = x[:, 0], x[:, 1:]
    gradients = x.copy()
    gradients[:, 0] = 4 * first * (first**2 - 1) + 0.02
    return (first**2 - 1) ** 2 + 0.02 * first + (rest**2).sum(axis=1) / 2, gradients
