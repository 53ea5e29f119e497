"""A briefing's plots as native PowerPoint charts, whose data can be edited."""

from copy import deepcopy
from typing import Any

import pandas as pd
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_MARK
from pptx.enum.chart import XL_TICK_LABEL_POSITION as LABELS
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from forecasting.briefing.axes import ValueAxis, date_labels, label_step
from forecasting.briefing.content import Plot, Trace
from forecasting.briefing.words import Words
from forecasting.charts.forecast import FORECAST, RANGE_OPACITIES, LineStyle, looks
from forecasting.i18n import _, language, say
from forecasting.i18n.catalogues import marks
from forecasting.reports.pptx.slides import GREY, RULE, Box, printable, rgb
from forecasting.reports.xlsx.sheets import day_of, xlsx_bytes

_LOCALES = {"en": "[$-409]", "id": "[$-421]"}
# For each kind of period: its date format, the axis's time unit, and its length in that unit.
_DATE_AXES = {
    "year": ("yyyy", "years", 1),
    "quarter": ("yyyy", "months", 3),
    "month": ("mmm yyyy", "months", 1),
    "week": ("d mmm yyyy", "days", 7),
    "day": ("d mmm yyyy", "days", 1),
}


def add_chart(slide: Any, plot: Plot, words: Words, box: Box) -> None:
    """Draw `plot` on a slide. Its ranges are stacked areas under the lines."""
    ranges = _stacked_ranges(plot)
    table = _table(plot, words, [*ranges, *((t.name, t.values) for t in plot.traces)])
    data = CategoryChartData()
    data.categories = table.index
    for name, values in table.items():
        data.add_series(name, [None if pd.isna(value) else value for value in values])
    kind = XL_CHART_TYPE.COLUMN_CLUSTERED if plot.has_bars else XL_CHART_TYPE.LINE
    frame = slide.shapes.add_chart(kind, *box.emu, data)
    frame._element.xpath(".//p:cNvPr")[0].set("descr", plot.how_to_read)
    chart = frame.chart
    # python-pptx would write a name such as =1+1 into the chart's own sheet as a formula.
    chart.part.chart_workbook.update_from_xlsx_blob(xlsx_bytes({"Sheet1": table}))
    chart.font.size, chart.font.color.rgb, chart.has_title = Pt(13), rgb(GREY), False
    series = list(chart.plots[0].series)
    for one, (trace, look) in zip(series[len(ranges) :], looks(plot), strict=True):
        _style(one, trace, look)
    _value_axis(chart.value_axis, plot)
    _date_axis(chart.category_axis, plot, words, box)
    if plot.has_bars:
        chart.plots[0].gap_width = 40
    unnamed = [len(ranges) + i for i, trace in enumerate(plot.traces) if not trace.name]
    _legend(chart, hidden=[0, 3, *unnamed] if ranges else unnamed)
    if ranges:
        _as_areas(chart, series[: len(ranges)])


def _stacked_ranges(plot: Plot) -> list[tuple[str, pd.Series]]:
    """An unseen base, then the height of each stripe. Over the past the stripes have none."""
    if not plot.ranges:
        return []
    outer, inner = plot.ranges
    base = outer.lower.reindex(plot.index).bfill()
    stripes = [
        (outer.name, inner.lower - outer.lower),
        (inner.name, inner.upper - inner.lower),
        (outer.name, outer.upper - inner.upper),
    ]
    heights = [(name, height.reindex(plot.index, fill_value=0.0)) for name, height in stripes]
    return [(_("Lower edge of the ranges"), base), *heights]


def _table(plot: Plot, words: Words, columns: list[tuple[str, pd.Series]]) -> pd.DataFrame:
    table = pd.concat([values.reindex(plot.index) for name, values in columns], axis=1)
    table.columns = [printable(name or _("Bootstrap range (95%)")) for name, values in columns]
    labels = list(map(day_of, plot.index)) if _has_dates(plot) else date_labels(plot, words)
    table.index = pd.Index(labels, name=say(words.calendar.noun))
    return table


def _style(series: Any, trace: Trace, look: LineStyle) -> None:
    if trace.role == "seasons":
        series.invert_if_negative = False
        series.format.fill.solid()
        series.format.fill.fore_color.rgb = rgb(look.colour)
        return
    series.smooth, line = False, series.format.line
    if trace.role == "filled":
        line.fill.background()
        series.marker.style, series.marker.size = XL_MARKER_STYLE.CIRCLE, 5
        series.marker.format.fill.solid()
        series.marker.format.fill.fore_color.rgb = rgb(look.colour)
        series.marker.format.line.color.rgb = rgb(look.colour)
        return
    line.color.rgb, line.width = rgb(look.colour), Pt(look.width)
    line.dash_style = MSO_LINE.DASH if look.dashed else MSO_LINE.SOLID


def _value_axis(values: Any, plot: Plot) -> None:
    scale = ValueAxis.of(plot)
    values.minimum_scale, values.maximum_scale = scale.low, scale.high
    values.major_unit, values.major_tick_mark = scale.step, XL_TICK_MARK.NONE
    values.tick_labels.number_format = _number_format(scale)
    values.tick_labels.number_format_is_linked = False
    values.major_gridlines.format.line.color.rgb = rgb(RULE)
    values.format.line.fill.background()
    values.axis_title.text_frame.text = printable(plot.unit)
    font = values.axis_title.text_frame.paragraphs[0].runs[0].font
    font.size, font.bold, font.color.rgb = Pt(13), False, rgb(GREY)


def _date_axis(axis: Any, plot: Plot, words: Words, box: Box) -> None:
    axis.tick_label_position, axis.major_tick_mark = LABELS.LOW, XL_TICK_MARK.OUTSIDE
    axis.format.line.color.rgb = rgb(RULE)
    axis.tick_labels.font.size = Pt(12)
    if not _has_dates(plot):
        return
    pattern, base, length = _DATE_AXES[words.calendar.unit]
    step = length * label_step(plot, words, round(box.width / 1.4))
    if words.calendar.unit == "quarter":
        step = max(step, 12)  # no date format names a quarter, so only years are labelled
    axis.tick_labels.number_format = _LOCALES[language()] + pattern
    axis.tick_labels.number_format_is_linked = False
    axis._element.find(qn("c:baseTimeUnit")).set("val", base)
    axis._element.extend([_element("majorUnit", step), _element("majorTimeUnit", base)])


def _has_dates(plot: Plot) -> bool:
    """Whether the periods can be real dates. Bars go by name, and Excel's calendar has ends."""
    return not plot.has_bars and plot.index[0].year > 1900 and plot.index[-1].year <= 9999


def _number_format(scale: ValueAxis) -> str:
    """PowerPoint takes separators from the computer, so where it can they are written as text."""
    if scale.decimals == 0 and scale.low >= 0 and scale.high < 1e9:
        mark = "\\" + marks(language())[1]
        return f"[>=1000000]0{mark}000{mark}000;[>=1000]0{mark}000;0"
    fraction = "." + "0" * scale.decimals if scale.decimals else ""
    return f"{_LOCALES[language()]}#,##0{fraction}"


def _legend(chart: Any, hidden: list[int]) -> None:
    chart.has_legend = True
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    position = chart.legend._element.get_or_add_legendPos()
    for index in sorted(hidden, reverse=True):
        entry = _element("legendEntry")
        entry.extend([_element("idx", index), _element("delete", 1)])
        position.addnext(entry)


def _as_areas(chart: Any, ranges: list[Any]) -> None:
    """Move the ranges' series into an area plot on the same axes, which python-pptx cannot make."""
    lines, areas = chart.plots[0]._element, _element("areaChart")
    areas.extend([_element("grouping", "stacked"), _element("varyColors", 0)])
    outer, inner = RANGE_OPACITIES
    for series, opacity in zip(ranges, (0, outer, inner, outer), strict=True):
        series.format.line.fill.background()
        if opacity:
            series.format.fill.solid()
            series.format.fill.fore_color.rgb = rgb(FORECAST, opacity)
        else:
            series.format.fill.background()
        for only_for_lines in series._element.xpath("c:marker | c:smooth"):
            series._element.remove(only_for_lines)
        areas.append(series._element)
    areas.extend(deepcopy(axis) for axis in lines.findall(qn("c:axId")))
    lines.addprevious(areas)


def _element(name: str, value: object = None) -> Any:
    attribute = "" if value is None else f' val="{value}"'
    return parse_xml(f"<c:{name} {nsdecls('c')}{attribute}/>")
