"""Which effects a series has, and how large they are: regression with Gaussian priors.

An effect is taken if the series is far likelier with it than without it. The errors are those of
`StructuralModel`, so neither a trend nor a drifting season passes for a holiday.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from forecasting.data.series import Array
from forecasting.data.structure import StructuralModel

# The log Bayes factor that the first effect needs, and that each further one does. Once one is
# found, the series is known to follow the calendar.
_FIRST, _FURTHER = 3.0, 1.5
# In over `_LONG` values, any flaw of the model shows as an effect, so the first needs more.
_LONG, _MORE_IF_LONG = 200, 2.5
_LEAST_FREEDOM = 12  # with fewer degrees of freedom, only the required effects are measured
# A value counts for less beyond so many standard deviations: in the first pass, and in the second.
_VERY_FAR, _FAR = 12.0, 3.0


@dataclass(frozen=True)
class Regressors:
    """The regressors of one candidate effect, with their prior."""

    columns: Array  # on every period of the series
    sizes: tuple[float, ...]  # the standard deviations that its coefficients may have
    extra_evidence: float = 0.0  # the log Bayes factor that it needs beyond the threshold


def estimate_effects(
    values: Array,
    season: float,
    breaks: tuple[int, ...],
    candidates: Mapping[str, Regressors],
    required: Collection[str],
    most: int,
) -> dict[str, Array]:
    """Return the coefficients of the required effects, and of any others that the values show.

    Args:
        values: The series, with NaN in gaps and shocks.
        season: The seasonal period, or 1 for none.
        breaks: The positions at which the level may jump.
        candidates: The effects to try, by key.
        required: The keys of those that are measured whatever the evidence.
        most: Only this many of the latest known values are used.
    """
    structure = StructuralModel.of(values, season, breaks, most)
    if structure.freedom < _LEAST_FREEDOM:
        candidates = {key: candidates[key] for key in required}
    if not candidates or structure.freedom < 2:
        return {}
    # A holiday itself may be very far off, so at first such a value is tempered, not ignored.
    tempered = structure.downweighting_outliers(_VERY_FAR, counts_as=_VERY_FAR / 2)
    found = _Regression(tempered, values, candidates).select(required, _FURTHER)
    if not found:
        return {}
    # Select again, now that the effects no longer pass for noise or for outliers.
    rest = values - sum(candidates[key].columns @ each for key, each in found.items())
    structure = StructuralModel.of(rest, season, breaks, most).downweighting_outliers(_FAR)
    first = _FIRST + _MORE_IF_LONG * (len(structure.at) > _LONG)
    return _Regression(structure, values, candidates).select(required, first)


class _Regression:
    """A stepwise Bayesian regression, which works on the cross products of all the columns."""

    def __init__(
        self, structure: StructuralModel, values: Array, candidates: Mapping[str, Regressors]
    ) -> None:
        self.candidates, self.freedom = candidates, structure.freedom
        known = values[structure.at] - values[structure.at].mean()
        table = np.column_stack(
            [*(each.columns[structure.at] for each in candidates.values()), known]
        )
        self.products = table.T @ structure.precision @ table
        ends = np.cumsum([each.columns.shape[1] for each in candidates.values()])
        self.places = dict(zip(candidates, np.split(np.arange(ends[-1]), ends[:-1]), strict=True))
        self.noise = np.sqrt(max(self.products[-1, -1], 1e-18) / self.freedom)

    def select(self, required: Collection[str], threshold: float) -> dict[str, Array]:
        """Add the best candidate while it is good enough, then drop any that no longer is."""
        sizes: dict[str, float] = {}
        for key in required:
            sizes[key] = self._gain(self._given(sizes)[0], key)[1]
        while others := [key for key in self.candidates if key not in sizes]:
            rest = self._given(sizes)[0]
            gains = {key: self._gain(rest, key) for key in others}
            best = max(others, key=gains.__getitem__)
            if gains[best][0] < threshold:
                break
            sizes[best], threshold = gains[best][1], _FURTHER
        for key in list(sizes):
            del sizes[key]
            gain, size = self._gain(self._given(sizes)[0], key)
            if key in required or gain >= _FURTHER:
                sizes[key] = size
        ends = np.cumsum([len(self.places[key]) for key in sizes], dtype=int)
        return dict(zip(sizes, np.split(self._given(sizes)[1], ends), strict=False))

    def _given(self, sizes: Mapping[str, float]) -> tuple[Array, Array]:
        """Return the cross products that some effects leave unexplained, and their coefficients."""
        places = [place for key in sizes for place in self.places[key]]
        priors = [(self.noise / size) ** 2 for key, size in sizes.items() for _ in self.places[key]]
        rows = self.products[places]
        solved = np.linalg.solve(rows[:, places] + np.diag(priors), rows)
        return self.products - rows.T @ solved, solved[:, -1]

    def _gain(self, rest: Array, key: str) -> tuple[float, float]:
        """Return the log Bayes factor of adding a candidate, and the size that suits it best."""
        candidate, rows = self.candidates[key], rest[self.places[key]]
        weights, axes = np.linalg.eigh(rows[:, self.places[key]])
        priors = (np.array(candidate.sizes)[:, None] / self.noise) ** 2
        growth = 1 + priors * np.maximum(weights, 0)  # sizes x axes
        before = max(rest[-1, -1], 1e-18)
        after = before - (priors * (rows[:, -1] @ axes) ** 2 / growth).sum(axis=1)
        fit = self.freedom * np.log(np.maximum(after, 1e-18) / before)
        evidence = -(np.log(growth).sum(axis=1) + fit) / 2
        mean = np.logaddexp.reduce(evidence) - np.log(len(evidence))
        return float(mean) - candidate.extra_evidence, candidate.sizes[evidence.argmax()]
