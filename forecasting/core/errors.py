"""The one error that users are meant to see."""

import logging
from typing import Any

from forecasting.core.messages import Message, Text, msg


class InputError(ValueError):
    """The data or a setting cannot be used. The message says what is wrong and what to do."""

    def __init__(self, text: Text = "", /, **facts: Any) -> None:
        """Take a `Message`, or a template and its facts as `msg` does."""
        self.message = text if isinstance(text, Message) else msg(text, **facts)
        super().__init__(str(self.message))


# Failures that say nothing of the data or the model, and may not recur. They are never remembered,
# and never cause a model to go on without one of its members.
PASSING = (MemoryError, OSError)
UNEXPECTED = "unexpected"  # the code of any failure that is not an `InputError`


def message_of(error: Exception) -> Message:
    """Return one line on why some work failed, fit for a page or a table of results.

    Anything but an `InputError` is a fault of ours, so its traceback goes to the log.
    """
    if isinstance(error, InputError):
        return error.message
    if isinstance(error, MemoryError):
        return msg("The computer ran out of memory.", code=UNEXPECTED)
    logging.getLogger("eigencast").info("Unexpected failure", exc_info=error)
    return msg(
        "The calculation broke down ({kind}: {detail}).",
        code=UNEXPECTED,
        kind=type(error).__name__,
        detail=str(error),
    )


def reason_for(error: Exception) -> str:
    return str(message_of(error))
