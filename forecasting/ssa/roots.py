"""The roots of a signal: each is a period and a rate of growth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.ssa.continuation import recurrence_coefficients, shift_matrix
from forecasting.ssa.decomposition import Decomposition


@dataclass(frozen=True)
class Root:
    """A term ``modulus ** t * cos(2 pi frequency t + phase)`` of the signal."""

    modulus: float
    frequency: float  # cycles per period; a cycle has one root of either sign
    component: int  # the one that carries most of it

    @property
    def point(self) -> complex:
        return complex(self.modulus * np.exp(2j * np.pi * self.frequency))

    def growth(self, periods: int = 1) -> float:
        """Return the relative change in size over some periods: 0.1 for a tenth more."""
        with np.errstate(over="ignore"):
            return float(np.power(self.modulus, periods) - 1)


def esprit(ssa: Decomposition, components: Sequence[int]) -> list[Root]:
    """Estimate some components' roots by least-squares ESPRIT (Roy and Kailath, 1989).

    The largest modulus comes first.
    """
    values, directions = np.linalg.eig(shift_matrix(ssa.subspace(components).vectors))
    roots = [
        Root(float(abs(value)), float(np.angle(value) / (2 * np.pi)), components[carrier])
        for value, carrier in zip(values, np.abs(directions).argmax(axis=0), strict=True)
    ]
    return sorted(roots, key=lambda root: (-root.modulus, -root.frequency))


def recurrence_roots(vectors: Array) -> NDArray[np.complex128]:
    """Return all the roots of a subspace's recurrence. The cost is the cube of the window."""
    return np.roots(np.append(1.0, -recurrence_coefficients(vectors)[::-1])).astype(complex)
