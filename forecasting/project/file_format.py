"""The project file: JSON with a format version, validated in full before it is used."""

import hashlib
import json
import math
import re
from collections.abc import Iterator
from itertools import groupby
from threading import Condition
from typing import Any

from cachetools import LRUCache, cached
from pydantic_core import from_json

from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import Message, msg
from forecasting.project import older_versions
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.version import __version__

FORMAT, VERSION = "eigencast-project", 3
SUFFIX = ".eigencast.json"
_LARGE_PART = 4000  # characters


def save_project(project: Project) -> bytes:
    """Return the content of a project's file. Every float is kept to its last bit.

    The first line holds a digest of the rest.
    """
    return b"".join(file_pieces(project))


def file_pieces(project: Project) -> list[bytes]:
    """Return the project's file in pieces, with one for each large part, such as the data.

    Two states of a project then have most of their bytes in common pieces.
    """
    fields = project.model_dump(mode="json", exclude={"data", "setups"})
    setups = [setup.model_dump(mode="json") for setup in project.setups]
    shared = [' "project": {\n']
    for name, value in fields.items():
        shared += [f'  "{name}": ', *_json_parts(value), ",\n"]
    body = _pieces([*shared, '  "setups": ['])
    for place, setup in enumerate(setups):
        body += _pieces([",\n   " if place else "\n   ", *_json_parts(setup)])
    body += [b'\n  ],\n  "data": ', _data_json(project.data), b"\n }\n}\n"]
    digest = hashlib.sha256()
    for piece in body:
        digest.update(piece)
    return [_header(digest.hexdigest()), *body]


# A project is saved after every change, and its data is nearly all of it and seldom changes.
@cached(LRUCache(20e6, lambda content: min(100_000 + len(content), 20e6)), condition=Condition())
def _data_json(data: Dataset) -> bytes:
    return data.model_dump_json().encode()


def save_to_reopen(project: Project, most_bytes: int) -> bytes:
    """Return the project's file, or raise `InputError` if it is over `most_bytes`."""
    content = save_project(project)
    check_size(len(content), most_bytes)
    load_project(content)
    return content


def check_size(size: int, most_bytes: int) -> None:
    if size > most_bytes:
        raise InputError(
            "This project cannot be saved: its file would be {size:,} MB, and Open project takes "
            "{most:,} MB. Keep fewer series or candidates.",
            size=math.ceil(size / 10**6),
            most=most_bytes // 10**6,
        )


def load_project(content: bytes) -> Project:
    """Return the project in a file. A file that cannot be used raises `InputError`."""
    saved = _envelope(content)
    try:
        written, version = saved["project"], saved["version"]
        is_old = version < VERSION
        project = older_versions.converted(written, version) if is_old else Project.build(**written)
        _check_references(project)
        return project
    except Exception as error:
        # Validation runs pandas on whatever the file holds, so any error here means damage.
        raise _damaged(message_of(error), saved.get("written_by")) from None


def file_stem(project: Project, title: str = "") -> str:
    """Return a name for this project's downloads that is safe on any system."""
    words = re.findall(r"[^\W_]+", (title or project.setup.title or project.series).lower())
    return "-".join(words)[:60].rstrip("-") or "forecast"


def _header(digest: str) -> bytes:
    fields = {"format": FORMAT, "version": VERSION, "written_by": __version__, "sha256": digest}
    return _json(fields).removesuffix("}").encode() + b",\n"


def _pieces(texts: list[str]) -> list[bytes]:
    """Join each run of short texts, and leave the long ones apart."""
    runs = groupby(texts, key=lambda text: len(text) > _LARGE_PART)
    return ["".join(run).encode() for _is_large, run in runs]


def _json_parts(value: Any) -> Iterator[str]:
    """Yield the text of `_json`, with each value of a mapping and each item of a list apart."""
    if value and isinstance(value, dict):
        for place, (name, inner) in enumerate(value.items()):
            yield f"{', ' if place else '{'}{_json(name)}: "
            yield from _json_parts(inner)
        yield "}"
    elif value and isinstance(value, list):
        for place, item in enumerate(value):
            yield from (", " if place else "[", _json(item))
        yield "]"
    else:
        yield _json(value)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _envelope(content: bytes) -> dict[str, Any]:
    content = content.removeprefix(b"\xef\xbb\xbf")  # as Notepad saves it
    try:
        saved = from_json(content, allow_inf_nan=False)
    except ValueError:
        if FORMAT.encode() in content[:200]:
            raise _damaged(msg("It is cut short or garbled.")) from None
        saved = None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(
            "This is not an Eigencast project file. Choose a file that ends in {suffix}. "
            "A table of data is opened on the Data page.",
            suffix=SUFFIX,
        )
    version = saved.get("version")
    if type(version) is not int or version < 1:
        raise _damaged(msg("It has no format version."))
    if version > VERSION:
        raise InputError(
            "This project was saved by a newer Eigencast, in format {found}; this one reads "
            "format {known}. Upgrade Eigencast to open it.",
            found=version,
            known=VERSION,
        )
    if not isinstance(saved.get("project"), dict):
        raise _damaged(msg("It holds no project."))
    return saved


def _check_references(project: Project) -> None:
    """Raise `InputError` if a file refers to something that it does not hold."""
    names = [candidate.name for candidate in project.candidates]
    if len(set(names)) < len(names):
        raise InputError("Two candidates have the same name.")
    for setup in project.setups:
        if setup.model and setup.model not in project.models:
            raise InputError("It has no model {name!r:.60}.", name=setup.model)
    if len({setup.series for setup in project.setups}) < len(project.setups):
        raise InputError("A series has two setups.")


def _damaged(reason: Message, written_by: object = __version__) -> InputError:
    advice = msg("Open another copy of it.")
    if isinstance(written_by, str) and _release(written_by) > _release(__version__):
        advice = msg(
            "It was saved by the newer Eigencast {release:.20}: upgrade and try again.",
            release=written_by,
        )
    return InputError(
        "This project file is damaged and cannot be opened. {reason:.400} {advice}",
        reason=reason,
        advice=advice,
    )


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,6}", version)[:3]]
