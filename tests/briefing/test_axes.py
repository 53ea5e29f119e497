"""Names on a briefing's charts keep clear of its lines."""

import io

import numpy as np
import pytest
from pptx import Presentation
from scipy.optimize import isotonic_regression

from forecasting.briefing import axes, plots
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.briefing.words import Words
from forecasting.preparation.treatment import Treatment
from forecasting.reports.export import rendered
from tests.support.briefings import in_short

YEARS = [6.4, 7.1, 8.6, 8.7, 9.8, 10.6, 4.6, 4.3, 8.1, 9.9, 10.1, 9.6]  # from 2014
LINE = 0.07  # of the plot's height
COVID = Treatment(shocks=[{"first": "2020", "last": "2021", "kind": "covid"}])


@pytest.fixture
def results(project_of):
    seasons = 1 + 0.1 * np.sin(np.arange(12) * np.pi / 6)
    return compute(project_of(np.outer(YEARS, seasons).ravel() * 1e6 / 12, start="2014"))


@pytest.fixture
def yearly(project_of):
    results = compute(project_of(np.array(YEARS) * 1e6, "Y", start="2014").but(treatment=COVID))
    return plots.fan(results, Words.of(results.project))


def test_a_shocks_name_has_room_above_every_line(yearly):
    axis, (shade,) = axes.ValueAxis.of(yearly), yearly.shades
    highest = np.nanmax([trace.values[shade.first : shade.last + 1] for trace in yearly.traces])
    assert shade.name and axis.high - highest > LINE * (axis.high - axis.low)


@pytest.mark.parametrize("line", [0.05, LINE, 0.09])
def test_no_line_runs_through_a_name_or_between_it_and_its_point(yearly, line):
    axis = axes.ValueAxis.of(yearly)
    (label,) = [each for each in axes.labels(yearly, line) if each.side != "right"]
    low, high = sorted((label.value, label.height))
    assert not any(low < trace.values[label.position] < high for trace in yearly.traces)
    across = label.position + np.linspace(-0.5, 0.5, 50)
    drawn = [np.interp(across, range(len(yearly.index)), trace.values) for trace in yearly.traces]
    assert np.nanmin(np.abs(np.array(drawn) - label.height)) > line * (axis.high - axis.low) / 2


def test_the_latest_figure_is_written_by_its_dot_and_not_under_an_earlier_trough(project_of):
    seasons = [119, 116, 109, 125, 138, 139, 152, 160, 140, 135, 120, 140]
    values = np.outer([0.7, 0.8, 0.85, 0.95, 1], seasons).ravel()[:-4] * 1e4
    results = compute(project_of(values, start="2022", model="theta"))
    plot = plots.fan(results, Words.of(results.project))
    (label,) = [each for each in axes.labels(plot, 0.058) if each.side != "right"]
    assert label.height == pytest.approx(1.6, rel=0.15)  # in millions


def test_a_slide_moves_a_name_off_the_line_as_the_page_does(results):
    plot = plots.fan(results, Words.of(results.project))
    deck = Presentation(io.BytesIO(rendered(results, ".pptx")))
    chart = next(shape.chart for shape in deck.slides[2].shapes if shape.has_chart)
    (label,) = chart._chartSpace.xpath(f"//c:dLbl[.//a:t='{plot.traces[0].name}']")
    (down,), (side,) = label.xpath(".//c:y/@val"), label.xpath("c:dLblPos/@val")
    (placed,) = (each for each in axes.labels(plot, 0.047) if each.side != "right")
    assert placed.side == {"b": "below", "t": "above"}[side]
    assert label.xpath("c:idx/@val") == [str(placed.position)]
    assert float(down) * {"b": 1, "t": -1}[side] >= 0


def test_the_outer_range_is_named_above_the_inner_when_a_cap_joins_them(results):
    project = results.project
    capped = compute(project.but(treatment=project.treatment.but(cap=7e5)))
    named = axes.labels(plots.fan(capped, Words.of(project)), LINE)
    heights = {label.lines[0]: label.height for label in named}
    assert heights["95% range"] > heights["80% range"]


def main_chart_axis(project):
    is_of_years = project.calendar.per_year > 1  # their bars come before it
    slide = Presentation(io.BytesIO(rendered(compute(project), ".pptx"))).slides[1 + is_of_years]
    return next(shape for shape in slide.shapes if shape.has_chart).chart.category_axis._element


def test_slides_leave_room_for_the_whole_names_of_quarters(project_of):
    axis = main_chart_axis(project_of(range(100, 140), "Q", start="2016"))
    assert axis.xpath("c:tickLblSkip/@val") == ["4"] and axis.xpath("c:txPr/a:bodyPr/@rot")


def test_slides_put_many_years_on_a_date_axis(project_of):
    axis = main_chart_axis(project_of(range(100, 114), "Y", start="2012"))
    assert axis.xpath("c:baseTimeUnit/@val") == ["years"]


def test_years_without_a_target_get_no_section_that_only_repeats_the_first_page(project_of):
    document = write(compute(project_of(range(100, 114), "Y", start="2012")))
    assert document.section("months") is None and "above 2019" in in_short(document, "outlook")


@pytest.mark.parametrize("count", range(1, 9))
def test_labels_are_spread_by_the_same_isotonic_regression_as_scipys(count):
    values = np.random.default_rng(count).normal(size=count)
    assert axes._isotonic(values) == pytest.approx(isotonic_regression(values).x)
