"""The box that splits the series into training data and a test span. Data and Compare share it."""

from streamlit.delta_generator import DeltaGenerator

from forecasting.evaluation.split import periods_held_out
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.number_box import number_box


def split_box(project: Project, key: str, place: DeltaGenerator) -> None:
    """Draw the box in the column `place`. It takes a count, a share or a date."""
    index = project.observed.index
    number_box(
        _("Test length"),
        project.test_length,
        lambda entry: state.change(test_length=periods_held_out(index, entry)),
        key,
        read=str,
        write=str,
        place=place,
        help=_(
            "The {periods} from {first} are hidden from the models, to check their forecasts. "
            "Type a number, a share such as 20%, or the first {period}.",
            periods=project.calendar.nouns,
            period=project.calendar.noun,
            first=index[-project.test_length],
        ),
    )
