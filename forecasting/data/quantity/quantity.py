"""What one series measures."""

import re
from typing import Literal, Self, TypeAlias

from forecasting.core.frozen import Frozen
from forecasting.data.quantity.units import PERCENT, Unit

Kind: TypeAlias = Literal["amount", "balance", "level", "percentage"]
Basis: TypeAlias = Literal["user", "unit", "values", "name", "none"]
_PERCENT = re.compile(rf"(?i)(?<![^\W\d_])(?:{PERCENT})(?![^\W\d_])|%")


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

    @classmethod
    def of_unit(cls, unit: str) -> "Quantity":
        """What the words of a unit alone say."""
        if _PERCENT.search(unit):
            return cls(kind="percentage", unit=unit, floor=None, basis="unit")
        return cls(unit=unit)

    @property
    def scale(self) -> float:
        """How many of the currency or of the thing one value is: 1e6 for ``juta US$``."""
        return Unit.of(self.unit).scale

    @property
    def currency(self) -> str:
        """An ISO code, or nothing."""
        return Unit.of(self.unit).currency

    @property
    def is_summed(self) -> bool:
        """Whether a year is the total of its periods. Otherwise it is their average."""
        return self.kind in ("amount", "balance")

    @property
    def is_addable(self) -> bool:
        """Whether several such series can be added up to a total."""
        return self.is_summed or self.is_stock

    @property
    def is_percent(self) -> bool:
        """Whether the values are in percent, so that their changes are points."""
        return self.kind == "percentage" or bool(_PERCENT.search(self.unit))

    @property
    def is_scale_stated(self) -> bool:
        """Whether the unit gives the scale. ``USD`` and ``persons`` do: it is 1."""
        return bool(self.unit)

    @property
    def is_kind_stated(self) -> bool:
        """Whether the kind comes from the user or the unit, and not from the name or values."""
        return self.basis in ("user", "unit")

    def corrected(self, form: str) -> Self:
        """As the user says that it is: `form` is a key of `FORMS`."""
        return self.but(**(dict(FORMS[form]) | {"unit": self.unit, "basis": "user"}))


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
