"""FOSSA: parting components that mix because their singular values are close.

Golyandina and Shlemov (2015), Variations of singular spectrum analysis for separability
improvement. This is the normalised form with a difference filter, applied to the eigenvectors so
that they stay orthonormal.
"""

from collections.abc import Sequence

import numpy as np

from forecasting.data.series import Array
from forecasting.ssa.trajectory import Triples, fixed_signs


def unmixed(triples: Triples, components: Sequence[int]) -> Triples:
    """Rotate some components within their own subspace, into order from slowest to fastest.

    Equal singular values leave the SVD free to return any mixture. Differencing scales each wave
    by its frequency, which breaks the tie. The sum of the components is unchanged.
    """
    singular, vectors, factors = (array.copy() for array in triples)
    columns = np.array(sorted(components)) - 1
    steps: Array = np.diff(vectors[:, columns], axis=0)
    rotation = np.linalg.eigh(steps.T @ steps)[1]
    rotation *= fixed_signs(vectors[:, columns] @ rotation)
    vectors[:, columns] = vectors[:, columns] @ rotation
    factors[:, columns] = factors[:, columns] @ rotation
    singular[columns] = np.linalg.norm(factors[:, columns], axis=0)
    return singular, vectors, factors
