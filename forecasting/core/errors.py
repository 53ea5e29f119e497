"""The one error that users are meant to see."""

import logging


class InputError(ValueError):
    """The data or a setting cannot be used. The message says what is wrong and what to do."""


def reason_for(error: Exception) -> str:
    """One line on why some work failed, fit for a page or a table of results.

    Anything but an `InputError` is a fault of ours, so its traceback goes to the log.
    """
    if isinstance(error, InputError):
        return str(error)
    logging.getLogger("eigencast").info("Unexpected failure", exc_info=error)
    return f"The calculation broke down ({type(error).__name__}: {error})."
