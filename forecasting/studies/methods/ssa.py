"""The working of SSA: the window, the components, the groups, and each group's forecast."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from forecasting.briefing.content import Curve, Pane, Trellis
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, joined, msg, named
from forecasting.i18n import _
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.models.hybrids.split import REMAINDER, SsaSplit
from forecasting.models.hybrids.ssa_hybrid import ALL_GROUPS, SsaHybrid
from forecasting.ssa.continuation import recurrence_coefficients
from forecasting.ssa.decomposition import Decomposition, decompose_values, weighted_correlation
from forecasting.ssa.grouping import frequency_bands, group_frequency, harmonic_pairs
from forecasting.ssa.spectrum import describe_period
from forecasting.studies import figures
from forecasting.studies.methods import ssa_text
from forecasting.studies.methods.part import FittedPart, sections_of, side_by_side
from forecasting.studies.working import (
    FORECAST,
    LONG_TABLE,
    Item,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
    by_period,
    by_row,
    in_ranges,
    in_unit,
)

COMPONENT, GROUP, SHARE, SUM = msg("Component"), msg("Group"), msg("Share of total (%)"), msg("Sum")
_DRAWN, _CORRELATED = 12, 20  # the leading components that are drawn, and that are w-correlated
_EIGENVALUES_PRINTED = 36
_OTHER_WINDOWS = 5
_LONGEST_OTHER_WINDOW = 400  # a longer one takes seconds to decompose


@sections_of.register
def _ssa(spec: SsaHybrid, part: FittedPart) -> Iterator[WorkingSection]:
    split: SsaSplit | None = part.fit.detail
    partners = {
        name: part.inside(name)
        for name, fit in part.fit.parts.items()
        if fit.spec and not isinstance(fit.spec, Recurrence)
    }
    if split is None:
        yield WorkingSection("SSA", (msg("The series is too short to decompose."),))
        yield from side_by_side(partners)
        return
    decomposition = (*_window(split, part.unit), *_components(split.ssa))
    yield WorkingSection(msg("SSA decomposition"), decomposition, ssa_text.methods_of(spec))
    yield WorkingSection(msg("SSA grouping"), (*_groups(split), *_reconstruction(split, part.unit)))
    yield from side_by_side(partners)
    yield WorkingSection(msg("SSA forecast"), (*_recurrences(split), _forecasts(part)))


def _window(split: SsaSplit, unit: Text) -> Iterator[Item]:
    ssa, length = split.ssa, len(split.history)
    said = [msg("SSA was applied to N = {count:,} values ({unit}).", count=length, unit=unit)]
    if split.stage:
        said.append(
            msg(
                "A first stage, with a window of {window}, took out the trend. What follows "
                "describes the second stage, which decomposed the rest.",
                window=split.stage.ssa.window,
            )
        )
    if split.model.window == ssa.window:
        said.append(msg("The window was given as L = {window}.", window=ssa.window))
    else:
        said.append(
            msg(
                "The window, L = {window}, was set by rule: no more than half of the series, and "
                "a whole number of seasons where there are any.",
                window=ssa.window,
            )
        )
    said.append(
        msg(
            "The trajectory matrix therefore has {rows} rows and K = {columns:,} columns.",
            rows=ssa.window,
            columns=length - ssa.window + 1,
        )
    )
    yield joined(said)
    rank = sum(map(len, split.numbers)) or 1
    yield WorkingTable(
        "windows",
        msg("The window that was used, beside others"),
        by_row([_window_row(ssa, window, rank) for window in _windows(split, rank)]),
        msg("Other windows were decomposed for comparison, and played no part in the choice."),
        msg(
            "The signal is components 1 to {rank}. The nearer its w-correlation with the rest is "
            "to 0, the better the window separates them.",
            rank=rank,
        ),
    )


def _windows(split: SsaSplit, rank: int) -> list[int]:
    """Return the window in use, and others of whole seasons up to half of the series."""
    step = split.history.usable_season
    longest = min(len(split.history) // 2, _LONGEST_OTHER_WINDOW) // step
    spread = step * np.linspace(0, longest, _OTHER_WINDOWS + 1).round().astype(int)
    return sorted({split.ssa.window, *(int(each) for each in spread if each > rank)})


def _window_row(used: Decomposition, window: int, rank: int) -> dict[Text, object]:
    is_used = window == used.window
    ssa = used if is_used else decompose_values(used.values, used.index, window, rank)
    signal = ssa.elementary[:rank].sum(axis=0)
    correlation = weighted_correlation(np.array([signal, ssa.values - signal]), ssa.weights)
    return {
        "L": window,
        "K": len(ssa.values) - window + 1,
        msg("Share of the signal (%)"): 100 * ssa.contributions[:rank].sum(),
        msg("W-correlation"): abs(correlation[0, 1]),
        msg("In use"): is_used,
    }


def _components(ssa: Decomposition) -> Iterator[Item]:
    numbers = pd.RangeIndex(1, ssa.count + 1, name=COMPONENT)
    shares = 100 * ssa.contributions
    columns = {
        msg("Eigenvalue"): ssa.singular_values**2,
        msg("Singular value"): ssa.singular_values,
        SHARE: shares,
        msg("Cumulative share (%)"): shares.cumsum(),
    }
    yield WorkingTable(
        "eigenvalues",
        msg("Eigenvalues and their shares"),
        pd.DataFrame(columns, numbers),
        msg(
            "The first component holds {share:.2f}% of the sum of the eigenvalues.", share=shares[0]
        ),
        msg("An eigenvalue is the square of a singular value."),
        _EIGENVALUES_PRINTED,
    )

    def scree() -> Trellis:
        real = np.array([n for n in numbers if n == 1 or not ssa.is_negligible(n)])
        curve = Curve(real.astype(float), ssa.singular_values[real - 1], "joined")
        logs = "y" if ssa.singular_values[0] else ""
        return Trellis((Pane((curve,), "", _("Component"), _("Singular value"), log_axes=logs),))

    yield WorkingFigure(
        "singular_values",
        msg("Singular values, on a logarithmic scale"),
        scree,
        msg("Two singular values of like size suggest a cycle, and a slow fall suggests noise."),
    )
    places = pd.RangeIndex(1, ssa.window + 1, name=msg("Place in the window"))
    vectors = pd.DataFrame(ssa.vectors, places, [f"U{number}" for number in numbers])
    yield WorkingTable("eigenvectors", msg("Eigenvectors"), vectors, printed_rows=0)
    drawn, along = ssa.vectors.T[:_DRAWN], places.to_numpy(dtype=float)
    yield WorkingFigure(
        "eigenvectors",
        msg("The leading eigenvectors"),
        lambda: figures.shapes({str(n): (along, each) for n, each in enumerate(drawn, 1)}),
        msg("An eigenvector that changes slowly belongs to the trend, and a wave to a cycle."),
    )
    if len(drawn) > 1:
        following = ssa.vectors.T[1 : _DRAWN + 1]
        pairs = list(enumerate(zip(drawn, following, strict=False), 1))
        yield WorkingFigure(
            "eigenvector_pairs",
            msg("Each eigenvector against the next"),
            lambda: figures.shapes({f"{n}, {n + 1}": pair for n, pair in pairs}),
            msg("The two eigenvectors of one cycle trace a circle or a regular polygon."),
        )
    leading = numbers[:_CORRELATED]
    correlations = pd.DataFrame(ssa.w_correlation(len(leading)), leading, list(leading))
    caption = msg("W-correlations of the leading components")
    yield WorkingTable("w_correlations", caption, correlations, printed_rows=0)
    yield WorkingFigure(
        "w_correlations",
        caption,
        lambda: figures.heatmap(correlations.abs(), COMPONENT, msg("Absolute w-correlation")),
        msg("Components with a high w-correlation cannot be separated, and belong in one group."),
    )


def _groups(split: SsaSplit) -> Iterator[Item]:
    ssa, model = split.ssa, split.model
    if model.groups is not None:
        lead = msg("The groups were given, and are described here by what their components show.")
        reasons = harmonic_pairs(ssa, ssa.count).reasons
    elif model.bands:
        lead = msg(
            "The components were grouped into {count} bands of frequency.", count=model.bands
        )
        reasons = frequency_bands(ssa, model.bands).reasons
    else:
        lead = msg("The components were grouped automatically.")
        reasons = model.default_grouping(split).reasons
    rows: list[dict[Text, object]] = [
        {
            GROUP: name,
            msg("Components"): in_ranges(group),
            msg("Dominant period"): describe_period(
                group_frequency(ssa, group), len(ssa.values), split.history.calendar
            ),
            SHARE: 100 * ssa.contributions[np.array(group) - 1].sum(),
            msg("Why"): reasons[group[0] - 1].within(msg("Component {number}", number=group[0])),
        }
        for name, group in zip(split.names, split.numbers, strict=True)
        if group
    ]
    if not rows:
        yield msg("No component is seasonal or part of a clear cycle, so no group was made.")
        return
    note = msg("The components that are in no group make the remainder.")
    yield WorkingTable("groups", msg("Groups of components"), by_row(rows), lead, note, LONG_TABLE)


def _reconstruction(split: SsaSplit, unit: Text) -> Iterator[Item]:
    groups = zip(split.names, split.numbers, split.series, strict=True)
    pieces: dict[Text, object] = {split.trend_name: split.trend} if split.stage else {}
    pieces |= {name: values for name, numbers, values in groups if numbers}
    remainder = {named(REMAINDER): split.remainder}
    values, index = split.history.values, split.history.index
    apart = by_period(pieces | remainder, index)
    whole = {msg("The series"): values, **pieces, SUM: values - split.remainder, **remainder}
    yield WorkingTable(
        "reconstruction",
        msg("The reconstruction of each group"),
        by_period(whole, index),
        msg("Diagonal averaging turned each group back into a series."),
        in_unit(unit),
    )
    yield WorkingFigure(
        "reconstruction",
        msg("The reconstructed groups and the remainder"),
        lambda: figures.one_under_another(apart),
        msg("These series add up to the one that was decomposed."),
        in_unit(unit),
    )
    correlations = weighted_correlation(apart.to_numpy().T, split.ssa.weights)
    yield WorkingTable(
        "group_w_correlations",
        msg("W-correlations of the groups"),
        pd.DataFrame(correlations, apart.columns.rename(GROUP), apart.columns),
        msg(
            "The largest absolute w-correlation between two of them is {largest:.3f}.",
            largest=np.abs(np.tril(correlations, -1)).max(),
        ),
    )


def _recurrences(split: SsaSplit) -> Iterator[WorkingTable]:
    """Yield the coefficients of each group. They are printed only if the forecast uses them."""
    model = split.model
    groups = dict(zip(split.names, split.numbers, strict=True))
    if model.joint:
        groups = {ALL_GROUPS: sum(split.numbers, ())}
    subspaces = {name: split.ssa.subspace(group) for name, group in groups.items() if group}
    if split.stage and isinstance(model, BasicSsa):
        subspaces = {split.trend_name: split.stage.ssa.subspace(split.trend_numbers)} | subspaces
    columns = {}
    for name, subspace in subspaces.items():
        try:
            newest_first = recurrence_coefficients(subspace.vectors)[::-1]
        except InputError:
            continue  # a vertical subspace has none
        columns[name] = pd.Series(newest_first, range(1, len(newest_first) + 1))
    if not columns:
        return
    frame, caption = pd.DataFrame(columns).rename_axis([msg("Lag")]), msg("Recurrence coefficients")
    if isinstance(model, BasicSsa) and any(isinstance(p, Recurrence) for p in model.all_partners):
        lead = msg("Each group's eigenvectors give the coefficients of its linear recurrence.")
        yield WorkingTable("recurrence", caption, frame, lead)
    else:
        note = msg("This model's forecast does not use them.")
        yield WorkingTable("recurrence", caption, frame, note=note, printed_rows=0)


def _forecasts(part: FittedPart) -> WorkingTable:
    table = part.forecasts_inside()
    table[SUM] = table.sum(axis=1)
    note: Message = in_unit(part.unit)
    whole = part.fit.predict(part.horizon)
    if not np.allclose(whole, table[SUM]):
        table[FORECAST] = whole
        restored = msg("The last column is the sum with the scale and the treatment undone.")
        note = joined([note, restored])
    return WorkingTable(
        "group_forecasts",
        msg("Each group's forecast of the test span"),
        table,
        msg("Each group was forecast by itself, and the forecasts were added."),
        note,
        LONG_TABLE,
    )
