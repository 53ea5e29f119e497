"""Models: which partner forecasts which group?"""

from forecasting.ui.common.shell import page
from forecasting.ui.models.page import models

with page("Models") as project:
    models(project)
