"""A project of version 2, on made-up figures, that holds every kind of stored thing."""

import io
import json
from pathlib import Path

import numpy as np
import pytest
from pptx import Presentation

from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import reviewed, standing
from forecasting.reports.export import rendered
from tests.release.internals import as_version_2

# Never regenerate it: it stands for the files that users have saved.
CONTENT = (Path(__file__).parent / "fixtures" / "version_2.eigencast.json").read_bytes()


@pytest.fixture(scope="module")
def project():
    return load_project(CONTENT)


def leaves(value, path=()):
    if isinstance(value, dict | list) and value:
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    else:
        yield path, value


def test_every_stored_value_is_there_after_opening_and_saving(project):
    written = dict(leaves(json.loads(CONTENT)["project"]))
    again = dict(leaves(as_version_2(load_project(save_project(project)))))
    del written["issued", "setup"]  # a digest, which a new field renews
    del written["briefing", "letterhead", "template"]  # cleaned of its old slides' titles
    assert json.loads(CONTENT)["version"] == 2
    assert {path: again.get(path, "lost") for path in written} == written
    assert load_project(save_project(project)) == project


def test_what_refers_to_other_parts_still_does(project):
    assert standing(project) and reviewed(project)
    assert project.data.about.levels == ("Negara",)
    assert len(project.data.unsummed.columns) == 6
    japan = project.on("Jepang")
    assert (japan.setup.title, japan.model) == ("Wisman Jepang", "theta")
    assert japan.workbench.model.window == 24
    for key in ("SSA (your grouping)", "Jaringan"):
        assert np.isfinite(project.spec(key).fit(project.y).forecast(3)).all()


def test_its_briefing_has_every_section_and_its_letterhead(project):
    results = compute(project)
    document = write(results)
    keys = [
        "latest",
        "outlook",
        "months",
        "markets",
        "changes",
        "trust",
        "notes",
        "track",
        "why",
        "drivers",
        "what-if",
    ]
    assert [section.key for section in document.sections] == keys
    assert document.byline.startswith("Dinas Pariwisata · Terbit 4 Maret 2019")
    assert results.moves.causes["revisions"] and all(each.timeline for each in results.alternatives)
    deck = Presentation(io.BytesIO(rendered(results, ".pptx")))
    assert [layout.name for layout in deck.slide_layouts] == ["Title Only"]
    assert deck.slides[0]._element.xpath(".//p:pic")
