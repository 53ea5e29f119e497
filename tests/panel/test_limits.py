import numpy as np
import pytest

import forecasting as fc
from forecasting.panel.limits import Limit, kept_within
from tests.support.markets import REGIONS, regions


@pytest.mark.parametrize("seed", range(30))
def test_caps_that_leave_room_all_hold_and_the_sum_stays(seed):
    random = np.random.default_rng(seed)
    leaves, members = random.lognormal(size=(8, 20)), np.eye(8, dtype=bool)
    groups = [*members[:5], members[:3].any(axis=0), members[3:6].any(axis=0)]
    limits = [Limit(g, np.zeros(1), g.sum() * random.uniform(0.3, 2, 1)) for g in groups]
    kept = kept_within(leaves, limits, np.ones(8, dtype=bool))
    np.testing.assert_allclose(kept.sum(axis=0), leaves.sum(axis=0))
    assert all((kept[each.members].sum(axis=0) <= each.highest + 1e-9).all() for each in limits)
    assert kept.min() > 0
    np.testing.assert_allclose(kept[6] / kept[7], leaves[6] / leaves[7])


def test_a_models_cap_holds_for_the_total_too():
    table = regions()
    cap = 0.8 * table["Total"].iloc[-4:].min()
    result = fc.forecast_many(table, fc.model("theta", treatment={"cap": cap}), 4)
    assert result.max(axis=None) <= cap * (1 + 1e-9)
    mean = result["mean"].unstack(0)
    for total, parts in REGIONS.items():
        np.testing.assert_allclose(mean[parts].sum(axis=1), mean[total])
