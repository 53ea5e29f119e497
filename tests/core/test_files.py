import errno
import os
import stat
from pathlib import Path

import pytest

from forecasting.core.errors import InputError
from forecasting.core.files import check_outputs, write_together, write_whole


def refusal(path):
    with pytest.raises(InputError) as caught:
        write_whole(path, b"new")
    assert str(caught.value).startswith(str(path))
    return str(caught.value)


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "results.xlsx").write_bytes(b"old")
    return path


def test_a_file_is_replaced_and_no_draft_is_left(old):
    write_whole(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"new"]


def test_a_new_file_has_the_usual_mode_and_may_have_the_longest_name(old):
    write_whole(new := old.with_name("n" * 250 + ".csv"), b"new")
    assert mode_of(new) == mode_of(old)


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_a_replaced_file_keeps_its_mode(old, mode):
    old.chmod(mode)
    write_whole(old, b"new")
    assert mode_of(old) == mode


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root can give a file away.")
def test_a_replaced_file_keeps_its_owner_and_group(old):
    os.chown(old, 1234, 5678)
    write_whole(old, b"new")
    assert (old.stat().st_uid, old.stat().st_gid) == (1234, 5678)


def test_a_link_is_followed_and_stays_a_link(old):
    (link := old.with_name("link.xlsx")).symlink_to(old.name)
    write_whole(link, b"new")
    assert link.is_symlink() and old.read_bytes() == b"new"


def test_only_a_file_is_replaced(tmp_path):
    (tmp_path / "folder").mkdir()
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "loop").symlink_to("loop")
    for name in ("folder", "pipe", "loop"):
        refusal(tmp_path / name)
    assert [path.is_file() for path in tmp_path.iterdir()] == [False] * 3


def test_a_missing_folder_is_refused_in_the_systems_words(tmp_path):
    assert os.strerror(errno.ENOENT) in refusal(tmp_path / "absent" / "results.xlsx")


@pytest.mark.parametrize(
    ("owner", "step", "code"), [(Path, "replace", errno.EACCES), (os, "open", errno.ENOSPC)]
)
def test_a_failed_write_says_why_and_keeps_the_old_file(owner, step, code, old, monkeypatch):
    def fail(draft, *rest):
        raise OSError(code, os.strerror(code), str(draft))

    with monkeypatch.context() as patch:
        patch.setattr(owner, step, fail)
        assert os.strerror(code) in refusal(old)
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


def test_files_written_together_are_put_back_if_one_fails(old, tmp_path):
    (stale := tmp_path / "stale").write_bytes(b"stale")
    files = {old: b"new", stale: None, tmp_path / "added": b"added"}
    with pytest.raises(InputError):
        write_together(files | {tmp_path / "absent" / "file": b""})
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == [b"old", b"stale"]
    write_together(files)
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == [b"added", b"new"]


def test_an_input_is_known_under_any_name(old, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("soft").symlink_to(old)
    Path("hard").hardlink_to(old)  # as another case is, on a disk that ignores case
    Path("here").symlink_to(".")
    for name in (old.name, "soft", "hard", f"here/{old.name}", f"../{tmp_path.name}/{old.name}"):
        for output, source in ((Path(name), old), (old, Path(name))):
            with pytest.raises(InputError, match="would replace"):
                check_outputs([output], [None, source])
    check_outputs([Path("other.xlsx")], [old])


def test_two_new_outputs_may_not_differ_by_case_alone(tmp_path):
    with pytest.raises(InputError, match="same name"):
        check_outputs([tmp_path / "a.html", tmp_path / "A.html"], [])
