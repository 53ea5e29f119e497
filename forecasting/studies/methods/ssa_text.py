"""The accounts of SSA and its forecasts in the methods section."""

from forecasting.briefing.content import Equation
from forecasting.core.messages import msg
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.studies import sources
from forecasting.studies.working import MethodText

_DECOMPOSITION = MethodText(
    msg("Singular spectrum analysis (SSA)"),
    (
        msg(
            "SSA has four steps. Embedding writes the N values into a trajectory matrix X with L "
            "rows and K = N − L + 1 columns, where L is the window."
        ),
        Equation(
            r"X = [\matrix{y_1 & y_2 & ⋯ & y_K \\ y_2 & y_3 & ⋯ & y_{K+1} \\ ⋮ & ⋮ & ⋱ & ⋮ \\ "
            r"y_L & y_{L+1} & ⋯ & y_N}]"
        ),
        msg(
            "The singular value decomposition splits X into d components. Each has an eigenvalue "
            "λ, an eigenvector U and a factor vector V. Its share is its eigenvalue over the sum "
            "of them all."
        ),
        Equation(r"X = \sum_{i=1}^{d}{\sqrt{λ_i} U_i V_i^T}"),
        msg(
            "Grouping adds the matrices of the components in each group g. Diagonal averaging "
            "then turns a group's matrix into a series, by taking the mean of the w entries on "
            "each antidiagonal."
        ),
        Equation(r"\tilde{y}_t^{(g)} = \frac{1}{w_t} \sum_{i+j=t+1}{X_{ij}^{(g)}}"),
        msg("Two such series a and b are well separated if their w-correlation ρ is near 0."),
        Equation(
            r"ρ = \frac{\sum_{t}{w_t a_t b_t}}"
            r"{\sqrt{\sum_{t}{w_t a_t^2}} \sqrt{\sum_{t}{w_t b_t^2}}}"
        ),
    ),
    (sources.GOLYANDINA,),
)
_RECURRENT = MethodText(
    msg("The recurrent forecast of SSA"),
    (
        msg(
            "A group is continued by the linear recurrence that its eigenvectors obey. With π the "
            "last entry of an eigenvector and U′ its other entries, the coefficients a and the "
            "forecast are as follows. Later steps use earlier forecasts."
        ),
        Equation(r"(a_{L-1}, …, a_1)^T = \frac{\sum_{i}{π_i U′_i}}{1 - \sum_{i}{π_i^2}}"),
        Equation(r"\hat{y}_t = \sum_{j=1}^{L-1}{a_j \tilde{y}_{t-j}}"),
    ),
    (sources.GOLYANDINA,),
)
_VECTOR = MethodText(
    msg("The vector forecast of SSA"),
    (
        msg(
            "The last column of a group's matrix is moved on, one step at a time, within the "
            "space of the group's eigenvectors. Diagonal averaging of the new columns gives the "
            "forecast."
        ),
    ),
    (sources.GOLYANDINA,),
)
_PARTNERS = MethodText(
    msg("The component hybrid"),
    (
        msg(
            "The reconstruction of each of the G groups is forecast by a model of its own, its "
            "partner. The hybrid's forecast is the sum of theirs."
        ),
        Equation(r"\hat{y}_t = \sum_{g=1}^{G}{\hat{y}_t^{(g)}}"),
    ),
)


def methods_of(spec: SsaHybrid) -> tuple[MethodText, ...]:
    """Return the accounts of the decomposition, and of each way in which a group is forecast."""
    used = [_DECOMPOSITION]
    for partner in spec.all_partners:
        if not isinstance(partner, Recurrence):
            used.append(_PARTNERS)
        elif not isinstance(spec, TwoStageSsa):
            used.append(_VECTOR if partner.method == "vector" else _RECURRENT)
    if isinstance(spec, TwoStageSsa):
        used.insert(1, _TWO_STAGES)
    return tuple(used)


_TWO_STAGES = MethodText(
    msg("Two-stage SSA"),
    (
        msg(
            "SSA is applied twice. The first stage has a short window, and its first component is "
            "the trend. The second stage decomposes what the trend leaves. Its seasonal "
            "components are averaged over neighbouring years, and are forecast by repeating "
            "their last cycle. Any other cycle is continued without being allowed to grow."
        ),
        msg(
            "The trend, usually with the remainder, is smoothed exponentially to a last level l. "
            "It is continued with a share k of its least-squares slope b. The share runs from one "
            "half to one, and rises with z, the mean yearly change over its standard deviation."
        ),
        Equation(r"\hat{T}_{N+h} = l_N + h k b, \quad k = \frac{1}{2} + \frac{z^2}{2(z^2 + 9)}"),
        msg(
            "A partner takes the place of these rules for its group, within limits that keep it "
            "from running away. The two stages are sequential SSA. The averaging and the damping "
            "are Eigencast's own."
        ),
    ),
    (sources.GOLYANDINA,),
)
