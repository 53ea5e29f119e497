"""The briefing's chart is legible on a light page and on a dark one, without knowing which."""

import numpy as np
import pytest

import forecasting as fc
from forecasting.briefing.document import write_report
from forecasting.briefing.results import compute
from forecasting.charts.forecast import briefing_figure
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from tests.support.briefings import briefed, main_chart


def luminance(colour):
    """As WCAG 2 defines it."""
    levels = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("background", ["#FFFFFF", "#171614"])
def test_the_actuals_and_the_forecast_stand_out(background):
    project = Project.of(Dataset.of(fc.sample("bali_arrivals").loc["2011":"2014"], "a.csv"))
    (document,) = write_report([compute(briefed(project, model="snaive"))], None).documents
    colours = {trace.line.color for trace in briefing_figure(main_chart(document)).data} - {None}
    assert len(colours) >= 2
    for colour in colours:
        low, high = sorted(map(luminance, (colour, background)))
        assert (high + 0.05) / (low + 0.05) >= 3  # WCAG's least for a graphic
