"""A paper's procedure as a study: on the user's series, or on the paper's own."""

from dataclasses import replace
from threading import Condition

from cachetools import LRUCache, cached

from forecasting.catalogue import CATALOGUE
from forecasting.core.messages import Text, msg
from forecasting.models.base import Spec
from forecasting.papers.paper import OnProgress, PaperOptions
from forecasting.papers.registry import PAPERS
from forecasting.project.project import RECOMMENDED, Project
from forecasting.studies.analysis import Analysis
from forecasting.studies.working import MethodText, WorkingSection


@cached(
    LRUCache(10),
    key=lambda key, project, options, report: (key, project, options),
    condition=Condition(),
)
def study_on(key: str, project: Project, options: PaperOptions, report: OnProgress) -> Analysis:
    """Return a paper's procedure on a project's series, beside the recommended model."""
    paper = PAPERS[key]
    procedure = paper.procedure(project, options, report)
    models: dict[Text, Spec] = {
        name: spec.but(treatment=project.treatment) for name, spec in procedure.models.items()
    }
    models[CATALOGUE[RECOMMENDED].title] = project.named_spec(RECOMMENDED, project.treatment)
    said = msg(
        "The procedure is that of a published paper, with its settings suited to this series."
    )
    title = msg("The published procedure")
    credit = WorkingSection(title, (), (MethodText(title, (said,), (paper.source,)),))
    return Analysis.of_project(project, models, (credit, *procedure.opening))


def own_study(key: str, options: PaperOptions, report: OnProgress) -> Analysis:
    """Return a paper's procedure on the data with which it is repeated."""
    project = PAPERS[key].setup(options, str)
    return study_on(key, project, replace(options, drivers=project.draft.driver_names), report)
