"""Opening any SSA model in the workbench, with nothing lost."""

from collections.abc import Iterator

from forecasting.core.messages import Text, named
from forecasting.models.auto.members import members_for
from forecasting.models.auto.spec import Auto
from forecasting.models.base import Spec
from forecasting.models.combination import Combination
from forecasting.models.hybrids.residual import ResidualHybrid
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.project import Project
from forecasting.project.workbench import Workbench


def can_open(spec: Spec) -> bool:
    if isinstance(spec, ResidualHybrid):
        plain = not spec.seasonal_index and spec.transform in ("auto", "none")
        return plain and isinstance(spec.base, SsaHybrid)
    return isinstance(spec, SsaHybrid)


def ssa_members(project: Project, spec: Spec) -> Iterator[tuple[Text, Spec]]:
    """Return the members of a combination that can be opened, fitted to the training span."""
    members: dict[Text, Spec] = {}
    if isinstance(spec, Auto):
        found = members_for(project.prepared(spec).history, spec.use_ssa)
        members = {named(name): member for name, member in found.items()}
    elif isinstance(spec, Combination):
        members = dict(zip(spec.labels, spec.members, strict=True))
    return ((name, member) for name, member in members.items() if can_open(member))


def opened(project: Project, spec: Spec) -> Workbench:
    """Return the project's workbench, holding a model for which `can_open` is true."""
    correction = None
    if isinstance(spec, ResidualHybrid):
        correction, spec = spec.partner, spec.base
    assert isinstance(spec, SsaHybrid)
    model = spec.for_editing(project.prepared(spec).history).but(treatment=UNTREATED)
    return project.workbench.using(model).but(correction=correction)
