"""What one series measures."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from forecasting.core.frozen import Frozen
from forecasting.data.quantity.headings import (
    ADDABLE,
    Sense,
    abridged,
    names_several,
    plain,
    says_count,
    sense_of,
)
from forecasting.data.quantity.units import Unit, is_counted, says_percent, split_unit

Kind: TypeAlias = Literal["amount", "balance", "level", "percentage"]
Basis: TypeAlias = Literal["user", "unit", "values", "name", "file name", "none"]
_FULL = 100.0  # percent
_NEAR_TOP = 0.9
_OFTEN = 0.1  # of the values; fewer negative ones may be corrections of an amount


class Quantity(Frozen):
    """What a series measures, which decides how it is summed, bounded and added to others.

    An amount is a flow that cannot be negative, such as arrivals. A balance is a flow that can. A
    level is a price, an index, an average or a stock. A percentage is a share, a ratio or a change.
    """

    kind: Kind = "amount"
    unit: str = ""  # as the file states it, or as the user typed it
    floor: float | None = 0.0
    cap: float | None = None
    is_stock: bool = False  # a level whose parts add up, such as a population
    basis: Basis = "none"  # the evidence for the kind

    @staticmethod
    def of_unit(unit: str) -> "Quantity":
        """Return what the words of a unit alone say."""
        return Quantity.of_words((), unit)

    @staticmethod
    def of_words(
        labels: Sequence[str], unit: str = "", title: str = "", file: str = "", period: str = ""
    ) -> "Quantity":
        """Return what the words around a series say that it measures.

        Args:
            labels: Its name, or its headings from the outermost to the innermost.
            unit: Its stated unit. By default it is the one in a label, if any.
            title: The title of its table.
            file: The name of its file.
            period: The calendar's unit, such as "month".
        """
        unit = unit or next(filter(None, (split_unit(label)[1] for label in labels[::-1])), "")
        sense, basis = _read(labels, unit, title, file, period)
        return _of_sense(sense, unit, basis)

    def given(self, values: NDArray[np.float64], per_year: int) -> "Quantity":
        """Return this quantity, corrected where some values speak against it.

        Values outrank a name. They only take a bound from what the unit says, and never change
        what the user says, except that negative ones have no floor.
        """
        known = values[~np.isnan(values)]
        if not len(known):
            return self
        low, high, typical = known.min(), known.max(), np.median(np.abs(known))
        if self.basis == "user":
            return self.but(floor=None) if low < 0 else self
        has_fractions = bool((known % 1).any())
        if self.basis == "file name" and self.kind == "level" and not has_fractions:
            return _of_sense("amount", self.unit, "none").given(known, per_year)
        if self.basis in ("name", "file name") and self.kind == "percentage":
            if typical > _FULL:
                return _of_sense("amount", self.unit, "none").given(known, per_year)
            if self.cap and low >= 0 and high <= 1:  # a fraction, or a very small share
                return self.but(kind="level", cap=_ceiling(known, per_year), basis="values")
        # An average of amounts is at worst dull, but a total of rates is nonsense.
        may_be_rates = max(high, -low) <= _FULL and per_year > 1 and has_fractions
        if self.basis == "none" and low >= 0 and (cap := _ceiling(known, per_year)):
            return self.but(kind="percentage" if cap == _FULL else "level", cap=cap, basis="values")
        is_belied = self.basis != "unit" and self.kind == "amount" and np.mean(known < 0) >= _OFTEN
        if may_be_rates and (self.basis == "none" or is_belied):
            return self.but(kind="level", floor=None if low < 0 else 0, basis="values")
        if low < 0 and self.floor is not None:
            changed = {"kind": "balance", "basis": "values"} if self.kind == "amount" else {}
            return self.but(floor=None, cap=None, **changed)
        return self.but(cap=None) if self.cap is not None and high > self.cap else self

    @property
    def scale(self) -> float:
        """Return how many of the currency or thing one value is: 1e6 for ``juta US$``."""
        return Unit.of(self.unit).scale

    @property
    def currency(self) -> str:
        """Return an ISO code, or nothing."""
        return Unit.of(self.unit).currency

    @property
    def is_summed(self) -> bool:
        """Return whether a year is the total of its periods. Otherwise it is their average."""
        return self.kind in ("amount", "balance")

    @property
    def is_addable(self) -> bool:
        """Return whether several such series can be added up to a total."""
        return self.is_summed or self.is_stock

    @property
    def is_percent(self) -> bool:
        """Return whether the values are in percent, so that their changes are points."""
        return self.kind == "percentage" or says_percent(self.unit)

    @property
    def is_unsure(self) -> bool:
        """Return whether it is averaged on weak evidence, so that the user is asked."""
        is_by_file = self.basis == "file name" and self.kind == "level"
        return is_by_file or (self.basis == "values" and not self.is_summed)

    @property
    def form(self) -> str:
        """Return the key of the one of `FORMS` that it is most like."""
        if self.kind == "percentage":
            return "share" if self.cap else "change" if self.floor is None else "ratio"
        if self.kind == "level":
            return "stock" if self.is_stock else "signed level" if self.floor is None else "level"
        return self.kind

    def corrected(self, form: str) -> "Quantity":
        """Return the quantity that the user says it is. `form` is a key of `FORMS`."""
        return _of_sense(form, self.unit, "user")

    def in_unit(self, unit: str) -> "Quantity":
        """Return a copy in a unit that the user typed. The kind changes only if it must."""
        said = Quantity.of_unit(unit)
        is_open = self.basis == "none" or (self.is_unsure and said.basis != "none")
        disagrees = (said.kind == "percentage") != (self.kind == "percentage")
        is_ruled_out = disagrees or (self.is_addable and not said.is_addable)
        if unit and self.basis != "user" and (is_open or is_ruled_out):
            return said
        return self.but(unit=unit)


FORMS = {
    "amount": Quantity(),
    "balance": Quantity(kind="balance", floor=None),
    "stock": Quantity(kind="level", is_stock=True),
    "level": Quantity(kind="level"),
    "signed level": Quantity(kind="level", floor=None),
    "share": Quantity(kind="percentage", cap=100),
    "ratio": Quantity(kind="percentage"),
    "change": Quantity(kind="percentage", floor=None),
}


@lru_cache(maxsize=1024)
def _of_sense(form: str, unit: str, basis: Basis) -> Quantity:
    return FORMS[form].but(unit=unit, basis=basis)


def _read(
    labels: Sequence[str], unit: str, title: str, file: str, period: str
) -> tuple[Sense, Basis]:
    """Read percentages and ratios from the unit, and everything else from the names."""
    if says_percent(unit) or (not unit and any(says_percent(plain(each)) for each in labels)):
        texts = (f"{text} ({unit})" for text in (" · ".join(labels), title, file))
        senses = (sense_of(text, period, True) for text in texts)
        return next(filter(None, senses), "share"), "unit"
    of_unit = sense_of(unit, period)
    if of_unit and of_unit not in ADDABLE:
        return of_unit, "unit"
    is_percent = False if unit else None
    own = [s for label in labels[::-1] if (s := sense_of(abridged(label), period, is_percent))]
    titled = sense_of(title, period, is_percent)
    # In a table of price indices, the column Exports is an index too.
    if titled and not (any(map(says_count, labels)) or names_several(title)):
        own.append(titled)
    named = next((sense for sense in own if sense not in ADDABLE), None)
    named = named or next(filter(None, (*own, titled, of_unit)), None)
    if named in (None, "amount") and is_counted(unit):
        return "amount", "unit"
    if named:
        return named, "name"
    filed = sense_of(file, period)
    return (filed, "file name") if filed else ("amount", "none")


def _ceiling(values: NDArray[np.float64], per_year: int) -> float | None:
    """Return 100 or 1 if the values level off just below it."""
    top = 1.0 if values.max() <= 1 else _FULL
    near = np.flatnonzero(values >= _NEAR_TOP * top)
    if len(near) < 5 or not 0.95 * top <= values.max() <= top:
        return None
    # Anything else would have crossed by now, at the pace at which it came.
    lag = min(near[0], max(4, per_year))
    pace = (values[near[0]] - values[near[0] - lag]) / lag if lag else 0.0
    reach = values[near[0]] + pace * (len(values) - near[0])
    return top if reach > 1.1 * top or (values == top).sum() >= 3 else None
