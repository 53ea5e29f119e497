"""The ``eigencast`` command. Tables go to standard output as CSV, and notes to standard error."""

import os
import sys
from collections.abc import Sequence

from forecasting.core.errors import InputError, reason_for


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Bad input exits with 2 and a message, never a traceback."""
    # The matrices are small, so BLAS would spend longer waiting for its threads than they save.
    # It reads this as NumPy loads.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    from forecasting.cli.parser import build_parser

    options = build_parser().parse_args(arguments)
    try:
        options.run(options)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; Python must not flush again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return _fail("Stopped.", 130)
    except OSError as error:
        return _fail(f"{error.filename or 'A file'}: {error.strerror or error}.", 2)
    except Exception as error:
        return _fail(reason_for(error), 2 if isinstance(error, InputError) else 1)
    return 0


def _fail(message: str, status: int) -> int:
    print(f"eigencast: {message}", file=sys.stderr)
    return status
