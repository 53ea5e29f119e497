import errno
import os
from pathlib import Path

import pytest

from forecasting.core.errors import InputError
from forecasting.core.files import write_whole


def refusal(path):
    with pytest.raises(InputError) as caught:
        write_whole(path, b"new")
    said = str(caught.value)
    assert said.startswith(str(path)) and f".{path.name}.{os.getpid()}" not in said
    return said


def test_a_file_is_replaced_and_no_draft_is_left(tmp_path):
    for content in (b"old", b"new"):
        write_whole(tmp_path / "results.xlsx", content)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_missing_folder_is_named(tmp_path):
    (tmp_path / "file").touch()
    for folder in (tmp_path / "absent", tmp_path / "file"):
        assert f"the folder {folder} does not exist" in refusal(folder / "results.xlsx")


def test_a_folder_is_not_taken_for_a_file(tmp_path):
    (tmp_path / "results.xlsx").mkdir()
    assert "is a folder" in refusal(tmp_path / "results.xlsx")


@pytest.mark.parametrize(
    ("step", "code", "words"),
    [
        ("replace", errno.EACCES, "may be open in Excel"),
        ("write_bytes", errno.ENOSPC, "the disk is full"),
        ("write_bytes", errno.EDQUOT, "the disk is full"),
        ("write_bytes", errno.EACCES, "is read-only"),
        ("write_bytes", errno.EROFS, "is read-only"),
        ("write_bytes", errno.EIO, os.strerror(errno.EIO)),
    ],
)
def test_a_failed_write_says_why_and_keeps_the_old_file(step, code, words, tmp_path, monkeypatch):
    def fail(draft, _):
        draft.touch()
        raise OSError(code, os.strerror(code), str(draft))

    (tmp_path / "results.xlsx").write_bytes(b"old")
    monkeypatch.setattr(Path, step, fail)
    assert words in refusal(tmp_path / "results.xlsx")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]
