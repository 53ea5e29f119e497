"""The median that the search for shocks takes thousands of times."""

import numpy as np
import pytest

from forecasting.data.structure import known_median


@pytest.mark.parametrize("count", [1, 2, 5, 24])
def test_the_known_median_is_numpys(count):
    random = np.random.default_rng(count)
    values = random.permutation([*random.normal(size=count), np.nan, np.nan])
    assert known_median(values) == np.nanmedian(values)
    assert known_median(values, fewest=count) == np.nanmedian(values)
    assert np.isnan(known_median(values, fewest=count + 1))
