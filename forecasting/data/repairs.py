"""Tables whose values cannot be added up as they stand, and how to put them right."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.finding import undecided
from forecasting.data.shocks.level_shifts import find_changes_of_unit
from forecasting.data.shocks.shock import Shock

_STEADY = 10  # the values of a steady series differ by less than so many times within a year
_MISSING_CODES = (-99, -999, -9999, -99999)  # as statistical packages write no data


@dataclass(frozen=True, eq=False)
class Repair:
    """What is wrong with a series, the name of the remedy, and that remedy for its whole table."""

    problem: Message
    remedy: Message
    applied_to: Callable[[pd.DataFrame], pd.DataFrame]


def needed_repair(y: pd.Series, decided: tuple[Shock, ...] = ()) -> Repair | None:
    """Return the repair that a series of amounts seems to need, if any.

    Args:
        y: The series.
        decided: The user's shocks. A jump that is among them is no change of unit.
    """
    if len(negative := y[y < 0].unique()):
        if len(negative) > 1 or negative[0] not in _MISSING_CODES:
            return None
        code = negative[0]
        problem = msg("The value {value:.0f} seems to stand for no data.", value=code)
        return Repair(problem, msg("Leave it blank"), lambda table: table.mask(table == code))
    factors = {
        pd.Period(found.shock.first, y.index.freq): factor
        for found, factor in find_changes_of_unit(y)
        if undecided([found], decided, y.index) and _is_power_of_a_thousand(factor)
    }
    if factors and _is_steady_in_one_unit(y, factors):
        problem = msg(
            "The unit seems to change in {periods}, so totals across that date mean nothing.",
            periods=list(factors),
        )
        return Repair(problem, msg("Convert to one unit"), partial(_in_one_unit, factors))
    if _is_running_total(y):
        problem = msg(
            "Each value seems to be the total of its year so far, so adding them up counts "
            "{periods} several times.",
            periods=calendar_of(y.index).nouns,
        )
        remedy = msg("Take each {period} by itself", period=calendar_of(y.index).noun)
        return Repair(problem, remedy, _without_running_totals)
    return None


def _is_power_of_a_thousand(factor: float) -> bool:
    return bool(np.isclose(factor, 1000.0 ** round(np.log10(factor) / 3), atol=0))


def _is_steady_in_one_unit(y: pd.Series, factors: dict[pd.Period, float]) -> bool:
    """Return whether a series is steady around its jumps, once they are converted away.

    A gate that reopens may jump as far, but from an erratic trickle or from single digits.
    """
    converted, year = _in_one_unit(factors, y.to_frame()).iloc[:, 0], calendar_of(y.index).per_year
    spans = [slice(first - year, first + year) for first in factors]
    is_steady = all(converted[span].max() < _STEADY * converted[span].min() for span in spans)
    return is_steady and not any(y[span].isin(range(10)).any() for span in spans)


def _in_one_unit(factors: dict[pd.Period, float], table: pd.DataFrame) -> pd.DataFrame:
    """Convert each series that makes the same jumps to the unit that most of its periods have."""
    scales, year = pd.DataFrame(1.0, table.index, table.columns), calendar_of(table.index).per_year
    sizes = np.log(table.abs().where(table != 0))
    for first, factor in factors.items():
        before, after = sizes.loc[: first - 1].iloc[-year:], sizes.loc[first:].iloc[:2]
        shares = (after.median() - before.median()) / np.log(factor)
        # A series that is blank or zero there goes with the others.
        scales.loc[: first - 1, shares.fillna(shares.median()) > 0.5] *= factor
    return table * scales / scales.where(table.notna()).mode().iloc[0].fillna(1.0)


def _is_running_total(y: pd.Series) -> bool:
    """Return whether a series never falls within a year, climbs far, and then starts afresh."""
    per_year, years = calendar_of(y.index).per_year, y.groupby(y.index.year)
    if per_year not in (4, 12) or not _never_falls(y):
        return False
    first, last = years.first(), years.last().where(years.count() == per_year)
    climb, fall = (last / first).median(), (last.shift() / first).median()
    return all(per_year / 2 < times < _STEADY * per_year for times in (climb, fall))


def _never_falls(y: pd.Series) -> bool:
    """Return whether a series never falls within a year. Zeros count as not yet published."""
    return not (y.where(y != 0).groupby(y.index.year).diff() < 0).any()


def _without_running_totals(table: pd.DataFrame) -> pd.DataFrame:
    """Take differences of each series that rises all year and then starts afresh."""
    is_first = (table.index - 1).year < table.index.year
    own = table.diff().mask(np.broadcast_to(is_first[:, None], table.shape), table)
    names = [name for name, y in table.items() if _never_falls(y) and (y.dropna().diff() < 0).any()]
    return table.assign(**{name: own[name].where(own[name] >= 0) for name in names})
