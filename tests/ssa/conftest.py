import pytest

import forecasting as fc


@pytest.fixture
def paper(bali):
    """The decomposition of the SSA-WFTS paper."""
    return fc.decompose(bali.loc[:"2018"], window=59)
