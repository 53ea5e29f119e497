"""How many digits figures need when they are compared."""

import math
from itertools import combinations

SAME = 1e-12  # figures this close, as a share of their size, differ by floating-point error only


def distinguishing_step(step: float, *values: float) -> float:
    """Return `step`, divided by ten as often as it takes to round unequal values differently."""
    pairs = combinations(filter(math.isfinite, values), 2)
    unequal = [pair for pair in pairs if not math.isclose(*pair, rel_tol=SAME, abs_tol=SAME * step)]
    while any(round(one / step) == round(other / step) for one, other in unequal):
        step /= 10
    return step
