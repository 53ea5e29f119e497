"""Five projects that were saved from the released dashboard. Never regenerate them."""

import hashlib
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.release.internals import (
    contents,
    forecast_judged_after,
    load_project,
    project_in,
    save_project,
)
from tests.release.pages import PAGES, drawn, visit

DIGESTS = {
    "bali_covid_bridged_target_id": (
        "1da6dc86e4d7c2defffdf0530ef0dfac78a40a8a31e358e39e1f524a6e102292"
    ),
    "bali_own_grouping_partners_candidates": (
        "9f7e8c10b524b175aba985bc050bbff13737fd95a2e334da4839e2a565c4f4a2"
    ),
    "exports_target_id": "7261d354d620c305586a83e3310ffb0a7d37d9ffc1c1c127d7a20d6f377b05cf",
    "rupiah_drivers_scenarios": "0a4b685bf30c6977dfcea1182fa9f3acc15913b6adca48689ad0615ca64f02aa",
    "upload_bali_to_2024-06": "27283969533d6a909af669d34e8320ad4ceb502fcbeb2e5105d5181c101e62de",
}
# The workbench's grouping, which both candidates of that project share but for their partners.
GROUPING = {
    "window": 60,
    "names": ["Trend", "12-month cycle", "54-month cycle", "6-month cycle"],
    "groups": [[1], [2, 3], [4, 5], [6, 7]],
    "partners": ["theta", "elm", "recurrence", "recurrence"],
    "remainder": "yu",
}
CANDIDATES = {
    "ETS trend + Yu": GROUPING | {"partners": ["ets", "recurrence", "recurrence", "recurrence"]},
    "Theta trend + ELM season": GROUPING,
    "SVR with idr_per_usd": {"drivers": ["idr_per_usd"], "form": "levels"},
}


@pytest.fixture(params=DIGESTS)
def path(request):
    return Path(__file__).with_name("projects") / f"{request.param}.eigencast.json"


def written_in(path):
    """What a version 1 file holds, read as plain JSON, in the form that `contents` gives."""
    saved = json.loads(path.read_bytes())["project"]
    briefing = saved["briefing"]

    def table(dataset):
        return dataset["first"], {column["name"]: column["values"] for column in dataset["columns"]}

    return {
        "data": table(saved["data"]),
        "credit": [saved["data"][key] for key in ("name", "source", "caveat")],
        "span": [saved[key] for key in ("series", "start", "end")],
        "test": [saved[key] for key in ("test_length", "origins", "step")],
        "fill": saved["treatment"]["fill"],
        "shocks": [list(shock.values()) for shock in saved["treatment"]["shocks"]],
        "grouping": saved["workbench"]["groups"] and GROUPING,
        "candidates": {kept["name"]: CANDIDATES[kept["name"]] for kept in saved["candidates"]},
        "compared": saved["compared"],
        "scenarios": {each["name"]: table(each["drivers"]) for each in saved["scenarios"]},
        "model": briefing["model"],
        "text": [briefing[key] for key in ("title", "unit", "notes", "source", "language")],
        "target": briefing["target"] and list(briefing["target"].values()),
        "issued": table(saved["issued"]["table"]),
    }


def with_a_higher_forecast(path, only=None):
    """The file as a release with other numbers would have saved it, and that forecast."""
    saved = json.loads(path.read_bytes())
    columns = saved["project"]["issued"]["table"]["columns"]
    for column in columns:
        if only in (None, column["name"]):
            column["values"] = [1.5 * value for value in column["values"]]
    return json.dumps(saved).encode(), {column["name"]: column["values"] for column in columns}


def notices_of_a_difference(app):
    return [notice.value.replace("\\", "") for notice in app.warning if "differs" in notice.value]


def opened(content):
    """A visitor who has given a file to Open project."""
    app = visit("/Learn")
    app.sidebar.file_uploader[0].upload("saved.eigencast.json", content, "application/json")
    return drawn(app)


def test_the_file_is_as_the_release_saved_it(path):
    assert hashlib.sha256(path.read_bytes()).hexdigest() == DIGESTS[path.name.split(".")[0]]


def test_it_opens_whole(path):
    assert contents(load_project(path.read_bytes())) == written_in(path)


def test_it_survives_saving_and_reopening(path):
    project = load_project(path.read_bytes())
    again = load_project(save_project(project))
    assert again == project
    assert contents(again) == written_in(path)


def test_notes_and_a_credit_are_kept_too(path, tmp_path):
    saved = json.loads(path.read_bytes())
    saved["project"]["briefing"] |= {"notes": "Untuk rapat.\n**Sementara** — =1+1", "source": "BI"}
    (edited := tmp_path / path.name).write_text(json.dumps(saved))
    again = load_project(save_project(load_project(edited.read_bytes())))
    assert contents(again) == written_in(edited)


def test_it_draws_every_page_and_none_changes_the_users_work(path):
    app = opened(path.read_bytes())
    for address in PAGES:
        visit(address, app)
    assert contents(project_in(app)) == written_in(path)


def test_the_forecast_page_keeps_the_issued_forecast_and_says_that_todays_differs(path):
    content, issued = with_a_higher_forecast(path)
    app = visit("/Forecast", opened(content))
    for address in ("/Forecast", "/Data", "/Forecast"):
        visit(address, app)
    (notice,) = notices_of_a_difference(app)
    assert f"{sum(issued['mean'][:12]):,.0f}" in notice
    assert contents(load_project(save_project(project_in(app))))["issued"][1] == issued

    (button,) = (button for button in app.button if button.label.startswith("Issue today"))
    button.click()
    assert not notices_of_a_difference(drawn(app))
    today = contents(project_in(app))["issued"][1]
    assert today != issued
    assert f"{sum(today['mean'][:12]):,.0f}" in notice


def test_a_difference_in_the_ranges_alone_is_told_too(path):
    app = visit("/Forecast", opened(with_a_higher_forecast(path, only="upper_95")[0]))
    assert notices_of_a_difference(app)


def test_eigencast_report_says_that_todays_forecast_differs(eigencast, path, tmp_path):
    content, issued = with_a_higher_forecast(path)
    (saved := tmp_path / path.name).write_bytes(content)
    run = eigencast("report", saved, "--out", tmp_path / "a.html", "--language", "en")
    assert run.status == 0, run.err
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "differs" in page and f"{sum(issued['mean'][:12]):,.0f}" in page
    assert "differs" in run.err
    assert saved.read_bytes() == content


def test_next_month_is_set_against_the_forecast_as_it_was_issued(path):
    content, issued = with_a_higher_forecast(path)
    (first, columns), (series, _, end) = (written_in(path)[key] for key in ("data", "span"))
    table = pd.DataFrame(columns, pd.period_range(first, periods=len(columns[series]), freq="M"))
    longer = table.reindex(pd.period_range(first, pd.Period(end) + 1)).ffill()
    judged = forecast_judged_after(load_project(save_project(load_project(content))), longer)
    np.testing.assert_array_equal(judged[list(issued)], pd.DataFrame(issued))


def test_eigencast_report_writes_each_format(eigencast, path, tmp_path):
    held = written_in(path)
    title, *_, language = held["text"]
    runs = {f"{code}.html": ["--language", code] for code in ("en", "id")}
    runs |= {"own.html": [], "a.xlsx": [], "a.pptx": []}
    for name, flags in runs.items():
        run = eigencast("report", path, "--out", tmp_path / name, *flags)
        assert (run.status, run.out) == (0, ""), run.err

    html = {page.stem: page.read_text(encoding="utf-8") for page in tmp_path.glob("*.html")}
    for name, code in (("own", language), ("en", "en"), ("id", "id")):
        assert f'lang="{code}"' in html[name]
    assert all(words in html["en"] for words in (title, *held["scenarios"]))
    for name, part in (("a.xlsx", "xl/workbook.xml"), ("a.pptx", "ppt/presentation.xml")):
        with zipfile.ZipFile(tmp_path / name) as package:
            assert package.testzip() is None and part in package.namelist()
