"""Writing a file whole or not at all."""

import errno
import os
from contextlib import suppress
from pathlib import Path

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, msg


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption leaves the old content or the new, never half.

    A failure is an `InputError` that names `path`, and not the hidden draft.
    """
    draft, is_drafted = path.parent / f".{path.name}.{os.getpid()}", False
    try:
        draft.write_bytes(content)
        is_drafted = True
        draft.replace(path)
    except OSError as error:
        raise InputError(_refusal(path, error, is_drafted)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _refusal(path: Path, error: OSError, is_drafted: bool) -> Message:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return msg(
            "{path} cannot be written: the folder {folder} does not exist. Create it, or choose "
            "another.",
            path=str(path),
            folder=str(path.parent),
        )
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return msg(
            "{path} cannot be written: the disk is full. Free some space, and try again.",
            path=str(path),
        )
    if os.path.isdir(path):
        return msg("{path} is a folder. Give the name of a file.", path=str(path))
    if is_drafted and error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
        return msg(
            "{path} cannot be replaced. It may be open in Excel or another program: close it, and "
            "try again.",
            path=str(path),
        )
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return msg(
            "{path} cannot be written: the folder {folder} is read-only. Choose another.",
            path=str(path),
            folder=str(path.parent),
        )
    reason = error.strerror or type(error).__name__
    return msg("{path} cannot be written: {reason}.", path=str(path), reason=reason)
