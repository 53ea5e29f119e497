import numpy as np
import pandas as pd
import pytest

import forecasting as fc


@pytest.fixture
def paper(bali):
    """The decomposition of the SSA-WFTS paper."""
    return fc.decompose(bali.loc[:"2018"], window=59)


@pytest.fixture(scope="session")
def monthly():
    def series(values):
        index = pd.period_range("1900-01", periods=len(values), freq="M")
        return pd.Series(np.asarray(values, dtype=float), index, name="y")

    return series
