"""Made-up series of any frequency, with growth, seasons and noise."""

import numpy as np
import pandas as pd

from forecasting.data.frequency import CALENDARS


def ordinary(seed, freq="M", cycles=9, noise=0.03, end="2019-12-31", growth=0.04):
    """Return some cycles of a series. Without seasons, a cycle is a year."""
    random, calendar = np.random.default_rng(seed), CALENDARS[freq]
    steps = np.arange(round(cycles * calendar.season))
    angles = 2 * np.pi * steps / calendar.season + random.uniform(0, 2 * np.pi)
    seasons = 0.28 * np.sin(angles) + 0.06 * np.cos(2 * angles)
    logs = growth * steps / calendar.per_year + seasons + random.normal(0, noise, len(steps))
    index = pd.period_range(end=end, periods=len(steps), freq=freq)
    return pd.Series(np.round(10 ** random.uniform(3.5, 6) * np.exp(logs)), index, name="visitors")
