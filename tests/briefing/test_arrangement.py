import io

import docx
import pytest
from pptx import Presentation

from forecasting.briefing.arrangement import outdated_headings, with_heading
from forecasting.briefing.document import write, write_report
from forecasting.briefing.results import compute
from forecasting.cli import main
from forecasting.project.briefing import Target
from forecasting.project.file_format import load_project, save_project
from forecasting.reports.export import rendered
from tests.support.briefings import briefed, headline_of
from tests.support.updates import with_new_data


@pytest.fixture
def june(project_of, bali):
    return project_of(bali.loc[:"2016-06"], start="2009", target=Target(value=5e6), notes="Ours")


def keys_of(project, **options):
    (document,) = write_report([compute(project)], **options).documents
    return [section.key for section in document.sections], bool(document.annex)


def test_sections_are_few_until_the_user_ticks_more_or_asks_for_all(june):
    assert keys_of(june) == (["latest", "outlook", "months", "trust", "notes"], False)
    assert keys_of(briefed(june, sections=["why", "outlook", "gone"])) == (
        ["why", "outlook"],
        False,
    )
    every, has_annex = keys_of(briefed(june, sections=["why"]), full=True)
    assert has_annex and every[0] == "why" and {"latest", "track", "notes"} < set(every)
    assert keys_of(briefed(june, is_full=True)) == keys_of(june, full=True)


@pytest.mark.parametrize("count", [2, 5, 8])
def test_several_series_fit_seven_slides(june, count):
    slides = Presentation(io.BytesIO(rendered([compute(june)] * count, ".pptx"))).slides
    assert 2 <= len(slides) <= 7


def test_choices_last_to_next_month_and_a_heading_is_flagged_when_its_figures_change(
    june, bali, tmp_path, capsys
):
    project = briefed(june, sections=["outlook", "why"])
    project = with_heading(project, write(compute(project)).section("outlook"), "<b>Five million")
    for language in ("en", "id"):
        assert not outdated_headings(write(compute(project), language), project)
    table = bali.loc[:"2016-09"].to_frame(project.series)
    later = load_project(save_project(with_new_data(project, table, "b.csv")))
    document = write(compute(later))
    ((mine, ours),) = outdated_headings(document, later)
    assert (mine.text, ours.heading) == ("<b>Five million", headline_of(document))
    assert not outdated_headings(document, with_heading(later, ours, mine.text))
    assert not with_heading(later, ours, " ").setup.headings

    (path := tmp_path / "a.eigencast.json").write_bytes(save_project(later))
    main(["report", str(path), "--out", str(tmp_path / "a.docx")])
    assert "figures have changed" in capsys.readouterr().err
    first, second = (it.cell(0, 0).text for it in docx.Document(tmp_path / "a.docx").tables[1:])
    assert first.startswith("<b>Five million") and second.startswith(
        document.section("why").heading
    )


@pytest.mark.parametrize(("language", "published"), [("en", "6 months"), ("id", "6 bulan")])
def test_the_published_months_are_not_said_of_next_year(project_of, bali, language, published):
    project = project_of(bali.loc[:"2016-06"], start="2009")
    said = " ".join(write(compute(project), language).section("outlook").summary)
    assert said.index(published) < said.index("2017")
