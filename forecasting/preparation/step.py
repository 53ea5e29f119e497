"""The base class of the reversible steps that prepare a series."""

from forecasting.core.messages import Message, Text
from forecasting.data.series import Array


class Step:
    """One reversible change to a series, with notes on it. The base class changes nothing.

    `first` says where some values start: 0 is the first period to forecast, and -1 the last one
    known. The periods run along the last axis.
    """

    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()

    def unit(self, before: Text) -> Text:
        """Return the unit of the values after this step."""
        return before

    def forward(self, values: Array, first: int = 0) -> Array:
        """Apply the change."""
        return values

    def back(self, values: Array, first: int = 0) -> Array:
        """Undo the change, as for a forecast."""
        return values
