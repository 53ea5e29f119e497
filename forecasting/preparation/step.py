"""What every step of the preparation has: a way in, a way back, and an account of itself."""

from forecasting.core.messages import Message, Text
from forecasting.data.series import Array


class Step:
    """One reversible change to a series. This one changes nothing.

    `first` says where some values start: 0 is the first period to forecast, and -1 the last one
    known. The periods run along the last axis.
    """

    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()

    def unit(self, before: Text) -> Text:
        """What the values are in after this step."""
        return before

    def forward(self, values: Array, first: int = 0) -> Array:
        return values

    def back(self, values: Array, first: int = 0) -> Array:
        return values
