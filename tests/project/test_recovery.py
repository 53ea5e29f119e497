import os
import time
from types import SimpleNamespace

import pytest

from forecasting.project.changes import Change
from forecasting.project.history import UndoHistory
from forecasting.project.project import Project
from forecasting.project.recovery import RecoveryCopies, default_folder, is_token, new_token


@pytest.fixture(scope="module")
def history():
    first = Project.of_sample()
    return UndoHistory.of(first).changed(first.but(test_length=6), Change(kind="test"))


def test_a_copy_comes_back_only_under_its_own_token(tmp_path, history):
    copies, token = RecoveryCopies(tmp_path / "home" / "recovery"), new_token()
    copies.write(token, history)
    assert copies.read(token) == history
    assert copies.read(new_token()) is None
    (file,) = copies.folder.iterdir()
    assert token.encode() not in file.name.encode() + file.read_bytes()
    if os.name == "posix":
        assert not any(path.stat().st_mode & 0o077 for path in (file, *file.parents[:2]))


def test_only_a_whole_token_is_one():
    assert is_token(new_token())
    assert not any(map(is_token, ["", None, new_token()[1:], new_token() + "\n"]))


def test_a_damaged_or_expired_copy_is_as_good_as_none(tmp_path, history):
    copies = RecoveryCopies(tmp_path)
    copies.write("a", history)
    next(tmp_path.iterdir()).write_text("{")
    copies.write("b", history)
    copies.touch("b", age=1.1)
    assert copies.read("a") is None
    assert copies.read("b") is None
    copies.write("c", history)
    assert not copies.touch("b")


@pytest.mark.parametrize("limit", ["most_files", "most_bytes"])
def test_the_least_recently_used_copies_go_first(tmp_path, history, limit):
    RecoveryCopies(tmp_path).write("kept", history)
    size = 1 if limit == "most_files" else next(tmp_path.iterdir()).stat().st_size
    copies = RecoveryCopies(tmp_path, **{limit: 2 * size})
    for token, age in (("kept", 0.1), ("dropped", 0.2), ("new", 0)):
        copies.write(token, history)
        copies.touch(token, age)
    assert [copies.touch(token) for token in ("kept", "dropped", "new")] == [True, False, True]


def test_any_write_deletes_the_expired_copies(tmp_path, history):
    copies = RecoveryCopies(tmp_path)
    for token in ("busy", "gone"):
        copies.write(token, history)
    copies.touch("gone", age=1.01)
    copies.write("busy", history)
    assert len(list(tmp_path.iterdir())) == 1


def test_the_copy_just_written_stays_even_if_it_is_too_large(tmp_path, history):
    copies = RecoveryCopies(tmp_path, most_bytes=10)
    copies.write("a", history)
    assert copies.read("a") == history


def test_a_copy_is_gone_within_its_days_though_nobody_visits(tmp_path, history, monkeypatch):
    copies = RecoveryCopies(tmp_path)
    copies.write("a", history)
    (tmp_path / "draft-left-by-a-crash.json").write_text("{")
    start = now = time.time()

    def sleep(seconds):
        nonlocal now
        if not any(tmp_path.iterdir()) or now > start + 2 * copies.most_seconds:
            raise SystemExit
        now += seconds

    monkeypatch.setattr(
        "forecasting.project.recovery.time", SimpleNamespace(time=lambda: now, sleep=sleep)
    )
    with pytest.raises(SystemExit):
        copies.keep_pruned()
    assert 0.99 * copies.most_seconds < now - start <= copies.most_seconds


def test_a_folder_that_is_missing_needs_no_pruning(tmp_path):
    RecoveryCopies(tmp_path / "missing").prune()


def test_the_folder_follows_the_environment(monkeypatch, tmp_path):
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path))
    assert default_folder() == tmp_path / "recovery"
