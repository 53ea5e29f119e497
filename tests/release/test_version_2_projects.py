"""Three projects that release fffac95 saved, in version 2 of the format. Never regenerate them."""

import base64
import hashlib
import json
import math
import zipfile
from pathlib import Path

import openpyxl
import pytest
import streamlit as st

from tests.release.internals import as_version_2, load_project, project_in, save_project, standing
from tests.release.pages import PAGES, visit
from tests.release.test_projects import opened

DIGESTS = {
    "australia_markets_own_models": (
        "cd2f20772ffbb879591d486bef2fe646691af539124ddcb891f8df73a7616a80"
    ),
    "bali_three_issues_events_logo": (
        "07a2d2bcebf7e930ce70f3f742e1529e03d862e7edbece8dcb25313ad3d6e775"
    ),
    "exports_papers_mode_id": "f7f56318d66536e4b8bd8dca07745623c545c1ee28d22f8b248154a6f8041749",
}
# This digest of the settings is renewed on opening. `standing` shows that it still holds.
RENEWED = "issued.setup"


@pytest.fixture(params=DIGESTS)
def path(request):
    return Path(__file__).with_name("projects") / f"{request.param}.eigencast.json"


def written_in(path):
    """Where no unit was typed, the release showed the one in the series' name."""
    written = json.loads(path.read_bytes())["project"]
    if written["series"] == "exports_musd" and not written["briefing"]["unit"]:
        written["briefing"]["unit"] = "million USD"
    return written


def differences(written, held, place=""):
    """Each place where a value of the file is missing or changed. New fields do not count."""
    if isinstance(written, dict) and isinstance(held, dict):
        for key, value in written.items():
            yield from differences(value, held.get(key, ...), f"{place}.{key}".lstrip("."))
    elif isinstance(written, list) and isinstance(held, list) and len(written) == len(held):
        for number, pair in enumerate(zip(written, held, strict=True)):
            yield from differences(*pair, f"{place}[{number}]")
    elif written != held and place != RENEWED:
        yield f"{place}: {written!r:.80} became {held!r:.80}"


def assert_whole(project, path):
    """Every value of the file is in the project, and its issued forecast still stands."""
    assert list(differences(written_in(path), as_version_2(project))) == []
    assert standing(project) is not None


def test_the_file_is_as_the_release_saved_it(path):
    assert hashlib.sha256(path.read_bytes()).hexdigest() == DIGESTS[path.name.split(".")[0]]


def test_a_lost_value_would_be_noticed(path):
    damaged = written_in(path)
    damaged["data"]["columns"][0]["values"][5] += 1
    damaged["briefing"]["earlier"].pop()
    del damaged["briefing"]["title"]
    assert len(list(differences(written_in(path), damaged))) == 3


def test_it_opens_whole(path):
    assert_whole(load_project(path.read_bytes()), path)


def test_it_survives_saving_and_reopening(path):
    project = load_project(path.read_bytes())
    again = load_project(save_project(project))
    assert again == project
    assert_whole(again, path)


def test_it_comes_back_from_a_recovery_copy_that_the_release_left(path, tmp_path, monkeypatch):
    token = "0123456789abcdef" * 3
    (folder := tmp_path / "recovery").mkdir()
    (folder / f"{hashlib.sha256(token.encode()).hexdigest()}.json").write_bytes(path.read_bytes())
    monkeypatch.setenv("EIGENCAST_HOME", str(tmp_path))
    monkeypatch.setattr(type(st.context), "cookies", {"eigencast_recovery": token})
    assert_whole(project_in(visit("/Learn")), path)


def test_it_draws_every_page_and_none_changes_the_users_work(path):
    app = opened(path.read_bytes())
    for address in PAGES:
        assert_whole(project_in(visit(address, app)), path)


def test_eigencast_report_shows_it_and_saves_it_whole(eigencast, path, tmp_path):
    outs = [tmp_path / f"a.{suffix}" for suffix in ("html", "xlsx", "pptx")]
    flags = [word for out in outs for word in ("--out", out)]
    run = eigencast("report", path, *flags, "--save", tmp_path / "saved.json")
    assert (run.status, run.out) == (0, ""), run.err
    assert_whole(load_project((tmp_path / "saved.json").read_bytes()), path)

    written, page = written_in(path), outs[0].read_text(encoding="utf-8")
    briefing, head = written["briefing"], written["briefing"]["letterhead"]
    texts = [briefing["title"], *briefing["notes"].splitlines(), head["institution"]]
    texts += [event["name"] for event in briefing["events"]]
    assert [text for text in texts if text not in page] == []
    assert f'lang="{briefing["language"] or "en"}"' in page

    cells = {
        cell for sheet in openpyxl.load_workbook(outs[1]) for row in sheet.values for cell in row
    }
    numbers = {round(cell, 4) for cell in cells if isinstance(cell, float)}
    for forecast in briefing["earlier"]:
        assert {round(mean, 4) for mean in forecast["table"]["columns"][0]["values"]} <= numbers
    # Today's fit stands for the issued one within 0.01%. Other libraries move its last digits.
    for mean in written["issued"]["table"]["columns"][0]["values"]:
        assert any(math.isclose(mean, number, rel_tol=1e-4) for number in numbers)

    with zipfile.ZipFile(outs[2]) as deck:
        parts = [deck.read(name) for name in deck.namelist()]
    if head["logo_png"]:
        assert head["logo_png"] in page and base64.b64decode(head["logo_png"]) in parts
