"""Over seeded series, spans and horizons, sentences, charts and tables agree with the fit."""

import io
import re

import docx
import numpy as np
import pandas as pd
import pytest
from pptx import Presentation

from forecasting.briefing.content import Bars
from forecasting.briefing.document import write
from forecasting.briefing.results import compute
from forecasting.briefing.text.treatments import name_and_span
from forecasting.briefing.words import Words
from forecasting.data.reading.about import About
from forecasting.data.shocks.shock import Shock
from forecasting.preparation.treatment import Treatment
from forecasting.project.briefing import Briefing, Target
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import rendered
from tests.support.adjustments import fall
from tests.support.briefings import (
    headline_of,
    in_short,
    main_chart,
    number_in,
    said_in,
    stands_for,
    text_of,
)

KINDS = [("arrivals", 4e5, 1), ("million USD", 2e4, 1e6), ("%", 55, 1)]  # unit, level and scale
ACTIONS = ["keep", "bridge", "recover", "shift", "start-after"]


@pytest.fixture(scope="module", params=range(15))
def case(request):
    """The results, their English document, and what one unit of the series counts for."""
    seed = request.param
    random, (unit, level, scale) = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    freq, per_year = ("Q", 4) if seed % 4 == 3 else ("M", 12)
    steps = np.arange(random.integers(5 * per_year, 8 * per_year))
    logs = 0.12 * np.sin(2 * np.pi * steps / per_year) + random.normal(0, 0.02, len(steps))
    values = level * np.exp(logs + random.uniform(-0.04, 0.05) * steps / per_year)
    index = pd.period_range("2018-01", periods=len(steps), freq=freq)
    start = int(random.integers(per_year + 2, 2 * per_year))
    values[start : start + 2] *= 0.6
    if seed % 2:
        values[random.integers(3 * per_year, len(steps) - 1)] = np.nan
    shock = Shock.over(index, start, start + 2, ACTIONS[seed % len(ACTIONS)], "event")
    shock = shock.but(label="Storm")
    year, horizon = (index[-1] + 1).year, int(random.integers(per_year, 3 * per_year))
    usual = np.nanmean(values[-per_year:]) * (1 if unit == "%" else per_year)
    target = Target(value=float(f"{usual:.3g}"), year=year)
    settings = {
        "model": ("theta", "snaive")[seed % 5 == 4 and seed > 5],
        "briefing": Briefing(horizon=horizon),
        "target": Target(value=3, year=year, growth=True) if seed % 6 == 0 else target,
        "adjustments": [fall("Ash", str(index[-1] + 1), 25, 3)],
    }
    project = Project.of(
        Dataset.of(pd.DataFrame({"y": values}, index), "a.csv", about=About(unit=unit))
    ).but(
        start=str(index[random.integers(0, per_year)]),
        treatment=Treatment(shocks=[shock], find_shocks=seed % 3 == 0),
        **settings,
    )
    results = compute(project)
    return results, write(results, "en"), scale


def trace(plot, role):
    (found,) = (each for each in plot.traces if each.role == role)
    return found


def over(results, values):
    return np.mean(values) if results.measure.average else np.sum(values)


def test_the_headline_is_the_published_figures_and_the_table_of_forecasts(case):
    results, document, scale = case
    figure, year = Words.of(results.project).total(results.headline), results.headline.year
    published = results.timeline.past[results.timeline.past.index.year == year].tolist()
    ahead = [
        number_in(row[1]) for row in document.section("periods").table.rows if str(year) in row[0]
    ]
    assert over(results, published + ahead) == pytest.approx(results.headline.value, rel=2e-4)
    assert stands_for(figure, scale * results.headline.value)
    assert figure in headline_of(document)
    (row,) = (
        row for row in document.section("outlook").table.rows if row[0].rstrip("*") == str(year)
    )
    assert row[1] == figure
    assert row[-1].replace(" – ", " to ") in in_short(document, "outlook")
    assert row[2].lstrip("+−") in headline_of(document) or "about the same" in headline_of(document)


def test_the_latest_period_in_words_is_that_of_its_table_its_chart_and_the_data(case):
    results, document, scale = case
    section, y, measure = document.section("latest"), results.project.y, results.measure
    lag, (plot,) = results.project.calendar.per_year, section.charts
    rows = {name: cells for name, *cells in section.table.rows}
    published, adjusted = trace(plot, "actual"), trace(plot, "adjusted").values / plot.factor
    assert published.marks_end and plot.index[-1] == y.index[-1] and len(plot.index) == 3 * lag
    assert published.figure in section.heading and stands_for(published.figure, scale * y.iloc[-1])

    def agrees(label, value, base):
        if np.isnan(value + base):
            return label not in rows
        return stands_for(
            rows[label][0], 100 * (value / base - 1) if measure.relative else value - base
        )

    months = y.index[y.index.year == y.index[-1].year]
    so_far = (over(results, y[span].to_numpy()) for span in (months, months - lag))
    assert agrees("On the year (y-on-y)", y.iloc[-1], y.iloc[-1 - lag])
    assert len(months) == 1 or agrees("Year so far (c-to-c)", *so_far)
    assert agrees(f"Adjusted {'m-to-m' if lag == 12 else 'q-to-q'}", *adjusted[:-3:-1])
    if lag == 12:
        assert agrees("Adjusted, three months", adjusted[-3:].mean(), adjusted[-6:-3].mean())
    if on_year := rows.get("On the year (y-on-y)"):
        assert on_year[0].lstrip("+−") in section.heading or "about the same" in section.heading
    whole = results.project.data.series("y")
    is_record = f"highest {results.project.calendar.unit} on record" in section.heading
    assert is_record == (whole.idxmax() == y.index[-1])
    slope = np.diff(trace(plot, "trend").values)[-1]
    assert (
        "flat" in (said := section.paragraphs[0]) or ("rising" if slope > 0 else "falling") in said
    )


def test_the_forecasts_parts_hold_the_same_adjusted_series_and_trend(case):
    results, *_ = case
    parts = results.contributions.loc[: results.project.y.index[-1]]
    made = results.latest.adjustment.table.loc[parts.index]
    without = made["published"] - parts["seasons"] - parts["calendar"]
    np.testing.assert_allclose(without, made["adjusted"])
    np.testing.assert_allclose(parts["trend"], made["trend"])


def test_each_quarter_is_its_months_and_has_a_narrower_range_than_theirs(case):
    results, document, scale = case
    section, timeline = document.section("quarters"), results.timeline
    if results.project.calendar.unit == "quarter":
        assert section is None
        return
    for name, figure, _change, likely in section.table.rows:
        quarter = pd.Period(name.rstrip("*")[3:] + name[:2])
        months = timeline.joined[timeline.joined.index.asfreq("Q") == quarter]
        assert len(months) == 3 and stands_for(figure, scale * over(results, months.to_numpy()))
        assert (likely == "Actual") == (months.index[-1] <= timeline.past.index[-1])
        if months.index[0] > timeline.past.index[-1]:
            low, high = timeline.quarters[quarter].range()
            widths = timeline.table["upper_80"] - timeline.table["lower_80"]
            assert 0 < high - low < 1.05 * over(results, widths[months.index].to_numpy())
    assert next(row for row in section.table.rows if row[3] != "Actual")[1] in section.heading


def test_every_figure_on_a_line_is_where_the_line_ends(case):
    _, document, scale = case
    plots = [
        main_chart(document),
        *document.section("latest").charts,
    ]
    labelled = [(plot, each) for plot in plots for each in plot.traces if each.figure]
    assert len(labelled) >= 3
    for plot, each in labelled:
        assert stands_for(
            each.figure, scale * each.values[np.isfinite(each.values)][-1] / plot.factor
        ), each.name


def test_the_target_has_one_chance_and_its_pace_would_meet_it(case):
    results, document, scale = case
    chance = re.search(r"the chance is (.*?%)", in_short(document, "outlook"))[1]
    bars, pace = {bar.name: bar for bar in document.section("outlook").charts[0].bars}, results.pace
    assert f"meeting the target is {chance}." in said_in(document, "track")
    assert document.section("what-if").table.rows[0][-1] == chance
    year, target = bars[str(results.targeted.year)], bars["Target"]
    gap = abs(number_in(target.figure) - number_in(year.figure))
    assert year.figure in headline_of(document) and year.value == results.headline.value
    assert number_in(target.detail.split()[1]) == pytest.approx(
        gap, abs=0.01 * number_in(year.figure)
    )
    needed = re.search(r"needs an average of (.*?) (arrivals )?a ", said_in(document, "track"))[1]
    assert stands_for(needed, scale * pace.needed)
    published = results.timeline.past.reindex(results.targeted.periods).dropna().tolist()
    reached = over(results, published + [pace.needed] * len(pace.periods))
    assert reached == pytest.approx(target.value)


def test_the_peak_in_words_is_the_charts(case):
    results, document, scale = case
    forecast, horizon = trace(main_chart(document), "forecast").values, len(results.outlook.mean)
    place = len(forecast) - horizon + forecast[-horizon:].argmax()
    when, figure = re.search(
        r"highest in (.*?) \((.*?)\)", document.section("periods").heading
    ).groups()
    assert when == Words.of(results.project).when(main_chart(document).index[place])
    assert stands_for(figure, scale * forecast[place] / main_chart(document).factor)


def test_the_causes_add_up_to_the_change_as_computed_and_as_written(case):
    results, document, _ = case
    total = results.headline
    assert sum(results.causes.values()) == pytest.approx(
        total.value - total.base, abs=1e-9 * total.value
    )
    (chart,) = document.section("why").charts
    if not isinstance(chart, Bars):  # a single cause gets the trend's chart
        return
    *parts, whole = chart.bars
    assert all(bar.value for bar in parts)
    assert sum(number_in(bar.figure) for bar in parts) == pytest.approx(number_in(whole.figure))
    assert stands_for(whole.figure, total.change)
    assert all(bar.figure in said_in(document, "why") for bar in (*parts, whole) if bar.value)


def test_the_cost_of_an_event_is_the_gap_between_its_line_and_the_forecast(case):
    results, document, scale = case
    section = document.section("what-if")
    (plot,), year = section.charts, results.headline.year
    gaps = (trace(plot, "scenario").values - trace(plot, "forecast").values) / plot.factor
    cost = np.nansum(gaps[plot.index.year == year])
    cost /= len(results.headline.periods) if results.measure.average else 1
    assert stands_for(section.table.rows[1][2], scale * cost)
    assert any(row[2].lstrip("−") in section.heading for row in section.table.rows[1:])


def test_the_track_record_in_words_is_that_of_its_chart_and_table(case):
    results, document, _ = case
    years, table = (
        results.track_record.years,
        document.section("tests") or document.section("trust"),
    )
    if years.empty:
        assert table.table is None and "whole years:" not in text_of(document)
        return
    bars = document.section("trust").charts[0].bars
    assert [(bar.name, bar.figure) for bar in bars] == [
        (row[0], row[3]) for row in table.table.rows
    ]
    assert f"tested on {len(bars)} whole year" in said_in(document, "trust")
    miss = re.search(r"missed by (\S+)", document.section("trust").heading)[1]
    assert stands_for(miss, np.mean([abs(bar.value) for bar in bars]))
    y = results.project.y
    for year, row in years.iterrows():
        assert row["actual"] == pytest.approx(over(results, y[y.index.year == year].to_numpy()))
        if not (before := y[y.index.year == year - 1]).hasnans:
            assert row["naive"] == pytest.approx(over(results, before.to_numpy()))


def test_what_is_said_to_have_been_done_to_the_data_is_what_was_done(case):
    results, document, _ = case
    fitted, text, words = results.outlook.fitted, text_of(document), Words.of(results.project)
    y, used = fitted.y, fitted.treated.series
    changed = used.index[~np.isclose(used, y[used.index])]
    if len(changed):
        assert f"stood in for {words.count(len(changed))} " in text
        marks = trace(document.section("data").charts[0], "filled").values
        assert np.isfinite(marks).sum() == len(changed)
    else:
        assert document.section("data") is None
    assert ("Missing values" in text) == y[used.index].hasnans
    assert ("Only the data after" in text) == (used.index[0] > y.index[0])
    for shock in results.project.treatment.shocks:
        name, inside = name_and_span(shock, y.index, words), y.index[shock.covers(y.index)]
        assert (f"{name} was replaced" in text) == inside.isin(changed).all()
        assert (f"{name} was kept" in text) == (shock in fitted.shocks and shock.action == "keep")
    main = [chart for part in document.sections for chart in part.charts]
    assert not any(t.role == "filled" for chart in main for t in getattr(chart, "traces", ()))


def test_the_note_and_the_deck_say_what_the_sections_say_and_keep_their_detail(case):
    results, document, _ = case
    note = docx.Document(io.BytesIO(rendered(results, ".docx", "en")))
    slides = Presentation(io.BytesIO(rendered(results, ".pptx", "en"))).slides
    sections = list(map(document.section, ["latest", "outlook", "what-if", "trust"]))
    for section, row, slide in zip(sections, note.tables[1:], slides, strict=True):
        heading, said, *warnings = row.cell(0, 0).text.split("\n")
        assert heading == section.heading == slide.shapes.title.text
        assert (said, tuple(warnings)) == (" ".join(section.summary), section.warnings)
        assert len(said.split()) <= 44 and sum(shape.has_chart for shape in slide.shapes) == 1
        shown = [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]
        spoken = slide.notes_slide.notes_text_frame.text if slide.has_notes_slide else ""
        assert all(each in " ".join([*shown, spoken]) for each in section.paragraphs)
