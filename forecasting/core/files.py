"""Writing files whole or not at all, and never over a command's inputs."""

import os
import secrets
import stat
import sys
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, suppress
from itertools import combinations, product
from pathlib import Path

from forecasting.core.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption leaves the old content or the new, never half.

    A link is followed, and a file that exists keeps its permissions. A failure is an `InputError`
    that names `path`.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}{target.suffix}")
    try:
        old = target.stat() if os.path.lexists(target) else None
        if old and not stat.S_ISREG(old.st_mode):
            raise InputError("{path} is not a file. Give the name of a file.", path=str(path))
        mode = 0o600 if old else 0o666
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
        if old:
            _copy_permissions(old, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            "{path} cannot be written: {reason}. Check its folder, and close it if it is open in "
            "another program.",
            path=str(path),
            reason=error.strerror or type(error).__name__,
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_together(files: Mapping[Path, bytes | None]) -> None:
    """Write several files, and delete those whose content is None.

    If one fails, as when it is open in Excel, those before it are put back as they were.
    """
    with ExitStack() as undo:
        for path, content in files.items():
            old = path.read_bytes() if path.is_file() else None
            _write_or_delete(path, content)
            undo.callback(_write_or_delete, path, old)
        undo.pop_all()


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    """Raise `InputError` if an output is one of the inputs, or two outputs are the same file."""
    outputs = list(outputs)
    for output, source in product(outputs, inputs):
        if source and source.exists() and output.exists() and output.samefile(source):
            raise InputError(
                "Writing {output} would replace {source}, which this command reads. Write to "
                "another name or folder.",
                output=str(output),
                source=str(source),
            )
    if any(_are_one_file(*pair) for pair in combinations(outputs, 2)):
        raise InputError("Two of the files to be written have the same name. Give each its own.")


def _are_one_file(first: Path, second: Path) -> bool:
    if first.exists() and second.exists():
        return first.samefile(second)
    # Windows and macOS take names that differ only in case for one file.
    return os.path.realpath(first).casefold() == os.path.realpath(second).casefold()


def _write_or_delete(path: Path, content: bytes | None) -> None:
    if content is None:
        path.resolve().unlink(missing_ok=True)
    else:
        write_whole(path, content)


def _copy_permissions(old: os.stat_result, path: Path) -> None:
    """Give `path` the mode, group and owner of `old`, as far as the user and the disk allow."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(path, -1, old.st_gid)
            os.chown(path, old.st_uid, -1)
    with suppress(OSError):  # a memory stick has no modes
        path.chmod(stat.S_IMODE(old.st_mode))
