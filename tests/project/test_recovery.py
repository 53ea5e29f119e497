import os

import pytest

from forecasting.project.file_format import save_project
from forecasting.project.project import Project
from forecasting.project.recovery import RecoveryCopies, default_folder, is_token, new_token


@pytest.fixture(scope="module")
def project():
    return Project.of_sample()


def test_a_copy_comes_back_only_under_its_own_token(tmp_path, project):
    snapshots, token = RecoveryCopies(tmp_path / "home" / "recovery"), new_token()
    snapshots.write(token, project)
    assert snapshots.read(token) == project
    assert snapshots.read(new_token()) is None
    (file,) = snapshots.folder.iterdir()
    assert token not in file.name + file.read_text()
    if os.name == "posix":
        assert not any(path.stat().st_mode & 0o077 for path in (file, *file.parents[:2]))


def test_only_a_whole_token_is_one():
    assert is_token(new_token())
    assert not any(map(is_token, ["", None, new_token()[1:], new_token() + "\n"]))


def test_a_damaged_or_expired_copy_is_as_good_as_none(tmp_path, project):
    snapshots = RecoveryCopies(tmp_path)
    snapshots.write("a", project)
    next(tmp_path.iterdir()).write_text("{")
    snapshots.write("b", project)
    snapshots.touch("b", age=1.1)
    assert snapshots.read("a") is None
    assert snapshots.read("b") is None
    snapshots.write("c", project)
    assert not snapshots.touch("b")


@pytest.mark.parametrize("limit", ["most_files", "most_bytes"])
def test_the_least_recently_used_copies_go_first(tmp_path, project, limit):
    size = 1 if limit == "most_files" else len(save_project(project))
    snapshots = RecoveryCopies(tmp_path, **{limit: 2 * size})
    for token, age in (("kept", 0.1), ("dropped", 0.2), ("new", 0)):
        snapshots.write(token, project)
        snapshots.touch(token, age)
    assert [snapshots.touch(token) for token in ("kept", "dropped", "new")] == [True, False, True]


def test_the_folder_follows_the_environment(monkeypatch, tmp_path):
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path))
    assert default_folder() == tmp_path / "recovery"
