"""The working of a weighted fuzzy time series, with all four rules side by side."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.briefing.content import Equation
from forecasting.core.messages import Text, msg
from forecasting.models.wfts import FuzzyRules, Wfts
from forecasting.presets import RULES
from forecasting.studies import sources
from forecasting.studies.methods.part import FittedPart, sections_of
from forecasting.studies.working import (
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_period,
    by_row,
    in_unit,
)

_SET, _VALUE, _MIDPOINT = msg("Fuzzy set"), msg("Value"), msg("Midpoint")
_FOLLOWERS = msg("Followed by")

_TEXT = MethodText(
    msg("Weighted fuzzy time series (WFTS)"),
    (
        msg(
            "The universe of discourse is cut into equal intervals, each with a fuzzy set A and a "
            "midpoint m. A value is fuzzified to the set of its interval. Two successive sets "
            "make a fuzzy logical relationship, and the relationships that start from one set "
            "make its group. If the present set has been followed by k sets, in time order, the "
            "defuzzified forecast is a weighted mean of their midpoints."
        ),
        Equation(r"F_{t+1} = \frac{\sum_{i=1}^{k}{w_i m_i}}{\sum_{i=1}^{k}{w_i}}"),
        msg(
            "Chen's rule drops repeated sets and weights the others equally. The other three keep "
            "the repeats. Yu's and Lee's rules give later relationships more weight."
        ),
        Equation(r"\text{Yu: } w_i = i, \quad \text{Lee: } w_i = c^{i-1}"),
        msg("Cheng's rule moves from the last value only a share α of the way to F."),
        Equation(r"\hat{y}_{t+1} = y_t + α(F_{t+1} - y_t)"),
        msg(
            "A set that nothing has followed forecasts its own midpoint. Later steps use earlier "
            "forecasts."
        ),
    ),
    (sources.CHEN, sources.YU, sources.CHENG, sources.LEE),
)


def four_rules(learnt: FuzzyRules) -> dict[Text, FuzzyRules]:
    """Return the same states and relationships under each rule, by its author's name."""
    return {rule.title(): replace(learnt, spec=learnt.spec.but(rule=rule)) for rule in RULES}


@sections_of.register
def _wfts(spec: Wfts, part: FittedPart) -> Iterator[WorkingSection]:
    rules: FuzzyRules = part.fit.detail
    items = (*_fuzzification(rules, part), *_rule_groups(rules, part), _defuzzified(rules, part))
    yield WorkingSection(msg(spec.title), items, (_TEXT,))


def _names(states: Iterable[int]) -> list[str]:
    return [f"A{state + 1}" for state in states]


def _fuzzification(rules: FuzzyRules, part: FittedPart) -> Iterator[Item]:
    edges, count = rules.edges, len(rules.midpoints)
    limits = {
        msg("Lower limit"): edges[:-1],
        _MIDPOINT: rules.midpoints,
        msg("Upper limit"): edges[1:],
    }
    yield WorkingTable(
        "fuzzy_intervals",
        msg("The intervals of the universe of discourse"),
        pd.DataFrame(limits, pd.Index(_names(range(count)), name=_SET)),
        msg(
            "The universe of discourse runs from {low:,.7g} to {high:,.7g}, in {count} intervals "
            "of width {width:,.7g}.",
            low=edges[0],
            high=edges[-1],
            count=count,
            width=edges[1] - edges[0],
        ),
        in_unit(part.unit),
    )
    values, index = part.history.values, part.history.index
    sets = _names(map(rules.state_of, values))
    yield WorkingTable(
        "fuzzified",
        msg("Fuzzified values"),
        by_period({_VALUE: values, _SET: sets}, index),
        msg("Each value was given the fuzzy set of its interval."),
    )
    arrows = [f"{now} → {then}" for now, then in zip(sets, [*sets[1:], "∅"], strict=True)]
    yield WorkingTable(
        "fuzzy_relationships",
        msg("Fuzzy logical relationships"),
        by_period({msg("Relationship"): arrows}, index),
        msg("Each set was then related to that of the next period."),
    )


def _rule_groups(learnt: FuzzyRules, part: FittedPart) -> Iterator[Item]:
    by_rule = four_rules(learnt)
    states = sorted({*learnt.followers, learnt.state_of(part.history.values[-1])})

    def groups(*authors: str) -> pd.DataFrame:
        rows = []
        for name, state in zip(_names(states), states, strict=True):
            followers = ", ".join(_names(by_rule[authors[0]].weighted(state)[0]))
            row: dict[Text, object] = {_SET: name}
            row[_FOLLOWERS] = followers if state in learnt.followers else "∅"
            rows.append(row | {f"F ({a})": by_rule[a].defuzzified(state) for a in authors})
        return by_row(rows)

    yield WorkingTable(
        "fuzzy_groups",
        msg("Relationship groups without repeats, and their forecasts"),
        groups("Chen"),
        msg("For Chen's rule, each group lists a following set once."),
    )
    repeating = ("Yu", "Cheng", "Lee")
    yield WorkingTable(
        "fuzzy_groups_with_repeats",
        msg("Relationship groups with repeats, and their forecasts"),
        groups(*repeating),
        msg("For the other three rules, each group keeps its repeats in time order."),
    )
    weights = []
    for name, state in zip(_names(states), states, strict=True):
        followers = by_rule["Yu"].weighted(state)[0]
        columns = {
            _SET: name,
            _FOLLOWERS: _names(followers),
            _MIDPOINT: learnt.midpoints[followers],
        }
        weights.append(
            pd.DataFrame(columns | {a: by_rule[a].weighted(state)[1] for a in repeating})
        )
    yield WorkingTable(
        "fuzzy_weights",
        msg("The weights in each relationship group"),
        pd.concat(weights).set_index(_SET),
        msg("Within a group, each rule's weights add up to 1."),
        msg("Lee's c is {c:g}.", c=learnt.spec.c),
    )


def _defuzzified(learnt: FuzzyRules, part: FittedPart) -> WorkingTable:
    values = part.history.values
    columns: dict[Text, object] = {
        author: np.concatenate([[np.nan], rules.next_values(values[:-1])])
        for author, rules in four_rules(learnt).items()
    }
    return WorkingTable(
        "defuzzified",
        msg("Defuzzified values in the training data"),
        by_period({_VALUE: values, **columns}, part.history.index),
        msg("Each value was forecast from the one before it, by each rule."),
        msg(
            "The model uses {rule}'s rule. Cheng's α is {alpha:g}.",
            rule=learnt.spec.rule.title(),
            alpha=learnt.spec.alpha,
        ),
    )
