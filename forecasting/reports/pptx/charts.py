"""A briefing's charts as native PowerPoint charts, whose data can be edited."""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

import numpy as np
import pandas as pd
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LABEL_POSITION, XL_MARKER_STYLE, XL_TICK_MARK
from pptx.enum.chart import XL_TICK_LABEL_POSITION as LABELS
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn

from forecasting.briefing import axes
from forecasting.briefing.content import Bars, Chart, Plot, Trace
from forecasting.charts import forecast as look
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.i18n import _, language, say
from forecasting.i18n.catalogues import marks
from forecasting.reports.pptx.canvas import Box, Canvas, paint, printable, width_of
from forecasting.reports.xlsx.sheets import day_of, xlsx_bytes

_LOCALES = {"en": "[$-409]", "id": "[$-421]"}
# For each kind of period that a date axis can hold: its format, and the axis's time unit.
_DATE_AXES = {"year": ("yyyy", "years"), "month": ("mmm yyyy", "months"), "day": ("d mmm", "days")}
_SIDES = {
    "right": XL_LABEL_POSITION.RIGHT,
    "above": XL_LABEL_POSITION.ABOVE,
    "below": XL_LABEL_POSITION.BELOW,
}
_FONT, _RULE = 12, "#9CA3AF"
_TOP, _BOTTOM = 0.18, 0.42  # inches around the plot


def add_chart(canvas: Canvas, chart: Chart, box: Box) -> None:
    """Add a briefing's chart to a slide, as a native chart in a box."""
    if isinstance(chart, Bars):
        _bars(canvas, chart, box)
    else:
        _plot(canvas, chart, box)


def _added(canvas: Canvas, kind: XL_CHART_TYPE, table: pd.DataFrame, box: Box, about: str) -> Any:
    data = CategoryChartData()
    data.categories = table.index
    for name, values in table.items():
        data.add_series(name, [None if pd.isna(value) else value for value in values])
    frame = canvas.slide.shapes.add_chart(kind, *box.emu(canvas.scale), data)
    frame._element.xpath(".//p:cNvPr")[0].set("descr", printable(about))
    chart = frame.chart
    # python-pptx would write a name such as =1+1 into the chart's own sheet as a formula.
    chart.part.chart_workbook.update_from_xlsx_blob(xlsx_bytes({"Sheet1": table}))
    chart.font.size, chart.has_title, chart.has_legend = canvas.points(_FONT), False, False
    paint(chart.font, "text")
    return chart


def _bars(canvas: Canvas, bars: Bars, box: Box) -> None:
    names = pd.Index([printable(axes.bar_name(bar)) for bar in bars.bars], name=" ")
    table = pd.DataFrame({printable(bars.unit): [bar.value for bar in bars.bars]}, names)
    kind = XL_CHART_TYPE.COLUMN_CLUSTERED if bars.is_upright else XL_CHART_TYPE.BAR_CLUSTERED
    chart = _added(canvas, kind, table, box, bars.how_to_read or bars.unit)
    if bars.is_upright:
        inner = Box(0.05, 0.05, box.width - 0.1, box.height - 0.05 - _BOTTOM)
        limits = axes.upright_limits(bars)
    else:
        left = min(max(width_of(name, _FONT) for name in names) + 0.2, 0.45 * box.width)
        inner = Box(left, 0.05, box.width - left - 0.05, box.height - 0.1)
        limits = axes.bar_limits(bars, int((box.width - left) / width_of("0", _FONT - 1)))
    _place_plot(chart, box, inner)
    values, categories = chart.value_axis, chart.category_axis
    values.minimum_scale, values.maximum_scale = limits
    values.visible = values.has_major_gridlines = False
    categories.reverse_order, categories.tick_label_position = not bars.is_upright, LABELS.LOW
    categories.major_tick_mark = XL_TICK_MARK.NONE
    categories.format.line.color.rgb = _rgb(_RULE)
    chart.plots[0].gap_width, chart.plots[0].vary_by_categories = 55, False
    (series,) = chart.plots[0].series
    series.invert_if_negative = False
    for point, bar in zip(series.points, bars.bars, strict=True):
        _fill(point.format.fill, look.bar_colour(bar))
        _label(canvas, point, bar.label, XL_LABEL_POSITION.OUTSIDE_END)
    for point in series._element.xpath("c:dPt"):
        point.insert(1, _element("invertIfNegative", 0))


def _plot(canvas: Canvas, plot: Plot, box: Box) -> None:
    """Add a plot over time. Shocks are columns and ranges are stacked areas, under the lines."""
    axis = axes.ValueAxis.of(plot)
    stripes, shades = _stripes(plot), _shades(plot, axis)
    lines = [(trace.name or _("Bootstrap range"), trace.values) for trace in plot.traces]
    columns = [*stripes, *shades, *lines]
    table = pd.DataFrame(np.array([values for name, values in columns]).T, _categories(plot))
    table.columns = [printable(name) for name, values in columns]
    chart = _added(canvas, XL_CHART_TYPE.LINE, table, box, plot.how_to_read)
    series = list(chart.plots[0].series)
    areas, bands, drawn = (
        series[: len(stripes)],
        series[len(stripes) : -len(lines)],
        series[-len(lines) :],
    )

    margin = [line for label in axes.in_margin(plot) for line in label.lines]
    left = max(width_of(tick, _FONT) for tick in axis.ticks.values()) + 0.2
    right = max((width_of(line, _FONT) for line in margin), default=0.2) + 0.2
    inner = Box(left, _TOP, box.width - left - right, box.height - _TOP - _BOTTOM)
    _place_plot(chart, box, inner)
    _value_axis(chart.value_axis, axis)
    _date_axis(chart.category_axis, plot, inner)
    for one, (trace, style) in zip(drawn, look.line_styles(plot), strict=True):
        _style(canvas, one, trace, style)
    for label in axes.labels(plot, 1.25 * _FONT / 72 / inner.height):
        if label.owner >= 0:  # the caption names the ranges
            point = drawn[label.owner].points[label.position]
            made = _label(
                canvas, point, label.lines, _SIDES[label.side], look.label_colour(plot, label)
            )
            down = (label.value + label.gap - label.height) / (axis.high - axis.low) * inner.height
            made.insert(1, _layout(x=0, y=down / box.height))
    for band, shade in zip(bands, plot.shades, strict=True):
        if shade.name:
            point = band.points[(shade.first + shade.last) // 2]
            _label(canvas, point, [shade.name], XL_LABEL_POSITION.INSIDE_END)
    _regroup(chart, plot, areas, bands)


def _stripes(plot: Plot) -> list[tuple[str, Array]]:
    """Return the ranges as stacked areas: an invisible base, then the height of each stripe."""
    if not plot.ranges:
        return []
    edges = [each.lower for each in plot.ranges] + [each.upper for each in reversed(plot.ranges)]
    names = [each.name or _("80% range") for each in (*plot.ranges, *plot.ranges[-2::-1])]
    base = pd.Series(edges[0]).bfill().ffill().to_numpy()
    heights = np.nan_to_num(np.diff(edges, axis=0))
    return [(_("Lower edge of the ranges"), base), *zip(names, heights, strict=True)]


def _shades(plot: Plot, axis: axes.ValueAxis) -> list[tuple[str, Array]]:
    """Return the shocks as columns from the foot of the plot, where its axes cross, to the top."""
    at = np.arange(len(plot.index))
    inside = (
        (shade.name or _("A shock"), (shade.first <= at) & (at <= shade.last))
        for shade in plot.shades
    )
    return [(name, np.where(mask, axis.high, np.nan)) for name, mask in inside]


def _categories(plot: Plot) -> pd.Index:
    labels = list(map(day_of, plot.index)) if _has_dates(plot) else plot.labels
    return pd.Index(labels, name=say(calendar_of(plot.index).noun))


def _has_dates(plot: Plot) -> bool:
    """Return whether the periods can be Excel dates, which have limits and no quarters or weeks."""
    index = plot.index
    fits = calendar_of(index).unit in _DATE_AXES and index[0].year > 1900 and index[-1].year <= 9999
    return fits and len(index) > 12


def _style(canvas: Canvas, series: Any, trace: Trace, style: look.LineStyle) -> None:
    series.smooth, line = False, series.format.line
    if trace.role == "filled" or np.isfinite(trace.values).sum() == 1:
        line.fill.background()
        _dot(series.marker, 5, style.colour)
        return
    line.color.rgb, line.width = _rgb(style.colour), canvas.points(style.width)
    line.dash_style = MSO_LINE.DASH if style.dashed else MSO_LINE.SOLID
    if trace.marks_end:
        last = int(np.flatnonzero(np.isfinite(trace.values))[-1])
        _dot(series.points[last].marker, 9, style.colour)


def _dot(marker: Any, size: int, colour: str) -> None:
    marker.style, marker.size = XL_MARKER_STYLE.CIRCLE, size
    _fill(marker.format.fill, colour)
    marker.format.line.color.rgb = _rgb(colour)


def _label(
    canvas: Canvas, point: Any, lines: Sequence[str], side: XL_LABEL_POSITION, colour: str = ""
) -> Any:
    """Write a label beside one point, and return the label's element."""
    label = point.data_label
    label.text_frame.word_wrap = False
    for run in canvas.write(label.text_frame, lines, _FONT):
        if colour:
            run.font.color.rgb = _rgb(colour)
        else:
            paint(run.font, "text")
    label.position = side
    # python-pptx turns on a label at every other point of the series too.
    for shown in label._dLbl.getparent().xpath("c:showVal | c:showSerName | c:showLeaderLines"):
        shown.set("val", "0")
    return label._dLbl


def _value_axis(values: Any, scale: axes.ValueAxis) -> None:
    values.minimum_scale, values.maximum_scale = scale.low, scale.high
    values.major_unit, values.major_tick_mark = scale.step, XL_TICK_MARK.NONE
    values.tick_labels.number_format = _number_format(scale)
    values.tick_labels.number_format_is_linked = False
    _fill(values.major_gridlines.format.line.fill, _RULE, 0.35)
    values.format.line.fill.background()
    if not values._element.xpath("c:crossBetween"):
        values._element.xpath("c:majorUnit")[0].addprevious(_element("crossBetween", "between"))


def _date_axis(axis: Any, plot: Plot, inner: Box) -> None:
    axis.tick_label_position, axis.major_tick_mark = LABELS.LOW, XL_TICK_MARK.OUTSIDE
    axis.format.line.color.rgb = _rgb(_RULE)
    (crosses,) = axis._element.xpath("c:crosses")
    crosses.set("val", "min")
    room = int(inner.width / width_of("0", _FONT))
    if not _has_dates(plot):
        step = axes.label_step(plot, room)
        if sum(map(len, plot.labels)) > room:
            # LibreOffice ignores the step, and cuts the labels unless they have an angle.
            axis._element.get_or_add_txPr().bodyPr.set("rot", "1")
        (offset,) = axis._element.xpath("c:lblOffset")
        offset.addnext(_element("tickMarkSkip", step))
        offset.addnext(_element("tickLblSkip", step))
        return
    ticks = axes.ticks(plot, room)
    step = list(ticks)[1] if len(ticks) > 1 else len(plot.index)
    pattern, base = _DATE_AXES[calendar_of(plot.index).unit]
    by_year = ticks[0] == str(plot.index[0].year)
    axis.tick_labels.number_format = _LOCALES[language()] + ("yyyy" if by_year else pattern)
    axis.tick_labels.number_format_is_linked = False
    axis._element.find(qn("c:baseTimeUnit")).set("val", base)
    axis._element.extend([_element("majorUnit", step), _element("majorTimeUnit", base)])


def _number_format(scale: axes.ValueAxis) -> str:
    """Return an axis' number format, with literal separators where it can have them.

    PowerPoint would otherwise take the separators from the computer's settings.
    """
    if scale.decimals == 0 and scale.low >= 0 and scale.high < 1e9:
        mark = "\\" + marks(language())[1]
        return f"[>=1000000]0{mark}000{mark}000;[>=1000]0{mark}000;0"
    fraction = "." + "0" * scale.decimals if scale.decimals else ""
    return f"{_LOCALES[language()]}#,##0{fraction}"


def _regroup(chart: Any, plot: Plot, areas: list[Any], bands: list[Any]) -> None:
    """Move some series into an area plot and a column plot, which python-pptx cannot make."""
    lines = chart.plots[0]._element
    opacities = look.opacities(plot)
    groups: tuple[tuple[list[Any], str, dict[str, str], dict[str, int]], ...] = (
        (areas, "areaChart", {"grouping": "stacked"}, {}),
        (
            bands,
            "barChart",
            {"barDir": "col", "grouping": "clustered"},
            {"gapWidth": 0, "overlap": 100},
        ),
    )
    for series, opacity in zip(areas, (0, *opacities, *opacities[-2::-1]), strict=False):
        _fill(series.format.fill, look.FORECAST, opacity)
    for series in bands:
        _fill(series.format.fill, look.SHADE, look.SHADE_OPACITY)
    for members, name, before, after in groups:
        if not members:
            continue
        group = _element(name)
        group.extend(_element(key, value) for key, value in (*before.items(), ("varyColors", 0)))
        for series in members:
            series.format.line.fill.background()
            for only_for_lines in series._element.xpath("c:marker | c:smooth"):
                series._element.remove(only_for_lines)
            group.append(series._element)
        group.extend(_element(key, value) for key, value in after.items())
        group.extend(deepcopy(axis) for axis in lines.findall(qn("c:axId")))
        lines.addprevious(group)


def _place_plot(chart: Any, box: Box, inner: Box) -> None:
    area = chart._chartSpace.chart.plotArea
    for old in area.findall(qn("c:layout")):
        area.remove(old)
    modes = {"layoutTarget": "inner", "xMode": "edge", "yMode": "edge"}
    x, w = inner.left / box.width, inner.width / box.width
    area.insert(
        0, _layout(**modes, x=x, y=inner.top / box.height, w=w, h=inner.height / box.height)
    )


def _layout(**settings: object) -> Any:
    layout, manual = _element("layout"), _element("manualLayout")
    manual.extend(_element(name, value) for name, value in settings.items())
    layout.append(manual)
    return layout


def _fill(fill: Any, colour: str, opacity: float = 1.0) -> None:
    if not opacity:
        fill.background()
        return
    fill.solid()
    fill.fore_color.rgb = _rgb(colour)
    if opacity < 1:
        alpha = parse_xml(f'<a:alpha {nsdecls("a")} val="{round(100_000 * opacity)}"/>')
        fill.fore_color._color._xClr.append(alpha)


def _rgb(colour: str) -> RGBColor:
    return RGBColor.from_string(colour[1:])


def _element(name: str, value: object = None) -> Any:
    attribute = "" if value is None else f' val="{value}"'
    return parse_xml(f"<c:{name} {nsdecls('c')}{attribute}/>")
