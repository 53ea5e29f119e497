import itertools
import re

import numpy as np
import pytest

import forecasting as fc
from forecasting.charts.lessons.matrices import anti_diagonal
from forecasting.evaluation.metrics import mape
from forecasting.evaluation.significance import Standing
from forecasting.ssa.continuation import recurrence_coefficients
from forecasting.ssa.roots import recurrence_roots
from forecasting.ssa.trajectory import embed
from forecasting.ui.decompose import feedback
from forecasting.ui.learn import (
    build,
    fuzzy,
    hybrid,
    recurrence,
    separability,
    steady,
    steps,
    window,
)
from forecasting.ui.learn.controls import OptionList, Slider
from forecasting.ui.learn.course import LESSONS
from forecasting.ui.learn.data import YEARS, bali, monthly, plan_for
from forecasting.ui.learn.fooling import experiments

STAGES = [(slug, n) for slug, each in LESSONS.items() for n in range(1, len(each.stages) + 1)]


def slide(slug, number, **settings):
    stage = LESSONS[slug].stages[number - 1]
    return stage.slide(**{control.name: control.default for control in stage.controls} | settings)


def said(slug, number, **settings):
    return " ".join(slide(slug, number, **settings).findings)


def figures_in(words):
    return [float(figure) for figure in re.findall(r"\d+\.\d+", words)]


def positions(control, earlier):
    if isinstance(control, OptionList):
        return list(control.options)
    if not isinstance(control, Slider) or control.name == "seed":
        return [control.default]
    control = control.narrowed(earlier)
    steps = np.arange(control.low, control.high + control.step / 2, control.step)
    return [control.nearest(float(value)) for value in steps]


@pytest.mark.parametrize(("slug", "number"), STAGES)
def test_every_position_of_each_control_gives_a_whole_slide(slug, number):
    controls = LESSONS[slug].stages[number - 1].controls
    usual = {control.name: control.default for control in controls}
    for control in controls:
        for value in positions(control, usual):
            shown = slide(slug, number, **{control.name: value})
            assert shown.panels and shown.findings and all(shown.findings)
            assert not re.search(r"\b(nan|inf)\b|could not", " ".join(shown.findings))
            assert np.isfinite(list(shown.scores.values())).all()


def test_the_animation_of_the_averages_prints_each_sum():
    film = slide("steps", 4, group=[1, 2, 3, 4]).panels[0].content
    assert "Time 1: (12) ÷ 1 ≈ 12" in film and "Time 5: (16 + 16 + 16 + 16) ÷ 4 ≈ 16" in film


@pytest.mark.parametrize(
    "typed", ["1 2 3 4 5 6 7 8,5", "1,2,3,4,5,6,7,8.5", "1, 2, 3; 4, 5, 6, 7, 8.5,"]
)
def test_numbers_are_read_as_people_type_them(typed):
    assert steps.parse_numbers(typed).tolist() == [1, 2, 3, 4, 5, 6, 7, 8.5]


@pytest.mark.parametrize("typed", ["", "1 2", "1 " * 13, "0 " * 9, "nan " * 9, "1e99 " * 9])
def test_unusable_numbers_are_refused(typed):
    with pytest.raises(fc.InputError):
        steps.parse_numbers(typed)


def test_the_layers_add_up_and_their_averages_are_the_reconstruction():
    values = steps.parse_numbers(steps.NUMBERS)
    ssa = fc.decompose(monthly(values), 4)
    np.testing.assert_allclose(steps.matrix_of(ssa, [1, 2, 3, 4]), embed(values, 4))
    by_hand = [anti_diagonal(steps.matrix_of(ssa, [2, 3]), t).mean() for t in range(12)]
    np.testing.assert_allclose(by_hand, ssa.series_of([2, 3]))


def cycle_error(recipe):
    truth = recipe.parts()
    found, _ = build.recover(sum(truth.values()), recipe.period)
    return max(np.abs(found[name] - truth[name]).mean() for name in (build.YEARLY, build.SHORT))


def test_known_parts_come_back_unless_the_cycles_are_equally_large():
    assert cycle_error(build.Recipe()) < build.Recipe().noise / 3
    assert cycle_error(build.Recipe(noise=0)) < 0.1
    assert cycle_error(build.Recipe(noise=0, short=16)) > 3


@pytest.mark.parametrize("period", [8, 12, 20])
def test_whole_cycles_make_the_best_windows(period):
    errors = window.window_errors(period)
    assert errors[2 * period] < errors[period + period // 2] < errors[period // 2]


@pytest.mark.parametrize(("period", "growth"), [(12, 0), (5, 10), (24, -10)])
def test_the_rule_of_a_wave_is_the_textbook_one(period, growth):
    _, vectors, forecast = recurrence.wave_rule(period, growth)
    rule = recurrence_coefficients(vectors)
    rate, angle, time = 1 + growth / 100, 2 * np.pi / period, np.arange(24, 60)
    np.testing.assert_allclose(rule, [-(rate**2), 2 * rate * np.cos(angle)])
    np.testing.assert_allclose(np.abs(recurrence_roots(vectors)), rate)
    np.testing.assert_allclose(forecast, 10 * rate**time * np.cos(angle * time), atol=1e-6)


@pytest.mark.parametrize(("growth", "words"), [(1, "grows"), (0, "keeps its size"), (-1, "fades")])
def test_the_roots_say_what_the_wave_does(growth, words):
    for period in range(3, 25):
        finding = said("recurrence", 2, growth=growth, period=period)
        assert words in finding and f"once in {period} months" in finding


def test_too_many_components_fit_the_past_and_explode():
    past, future = slide("recurrence", 3).scores.values()
    assert (past, future) == pytest.approx((5.156, 15.571), abs=5e-4)  # as Rssa
    new_past, new_future = slide("recurrence", 3, count=45).scores.values()
    assert new_past < past / 3 and new_future > 2 * future


@pytest.mark.parametrize("rule", ["chen", "yu", "cheng", "lee"])
def test_the_weights_drawn_give_the_forecast_printed(rule):
    values = fuzzy.misses()
    rules = fuzzy.learn(values, 5, rule=rule, alpha=1)
    for value in values:
        state = rules.state_of(value)
        drawn = fuzzy.weights_by_move(rules, state) @ rules.midpoints[rules.followers[state]]
        assert drawn == pytest.approx(rules.next_values(np.array([value]))[0])


def test_the_fuzzy_lesson_opens_with_no_value_on_a_boundary_and_says_when_one_is():
    values = fuzzy.misses()
    assert np.abs(values[:, None] - fuzzy.learn(values, fuzzy.INTERVALS.default).edges).min() > 0.4
    assert "boundary" not in said("fuzzy", 2)
    assert "on a boundary. It goes to the higher state, **A4**" in said("fuzzy", 2, intervals=5)


def test_a_value_belongs_fully_to_its_state_and_half_to_the_neighbours():
    rules = fuzzy.learn(fuzzy.misses(), 5)
    assert fuzzy.memberships(rules, rules.midpoints[2]).tolist() == [0, 0.5, 1, 0.5, 0]
    assert fuzzy.memberships(rules, rules.midpoints[0]).tolist() == [1, 0.5, 0, 0, 0]


def test_a_mistake_that_scores_worse_is_explained_and_never_called_better():
    words = {Standing.WON: "**better**", Standing.TIED: "**tie**", Standing.LOST: "**worse**"}
    seen = set()
    stages = [(1, {"count": 1}), (1, {"count": 3}), (2, {"tries": 5}), (3, {})]
    for (number, settings), year in itertools.product(stages, experiments.YEARS):
        shown = slide("fooling", number, year=year, **settings)
        mistaken, honest, _ = shown.scores.values()
        seen.add(standing := Standing.of(mistaken, honest))
        assert words[standing] in shown.findings[0]
    assert seen == set(words)


def test_each_mistake_flatters_in_the_year_that_the_lesson_opens_on():
    for contrast in (
        experiments.decomposed_first(2019, 12),
        experiments.tuned_on_test(2019, 90),
        experiments.told_each_month(2019),
    ):
        flattering, honest, _ = contrast.scores()
        assert flattering < honest
    assert experiments.told_each_month(2019).scores()[0] == pytest.approx(9.006, abs=5e-4)


def test_the_dots_of_the_search_are_the_scores_of_the_real_model():
    errors, test = experiments.tried(2019, 30), bali(2019, 2019)
    contrast = experiments.tuned_on_test(2019, 30)
    assert mape(test, contrast.flattering.path()) == pytest.approx(errors["test"].min())
    assert mape(test, contrast.honest.path()) == pytest.approx(
        errors["test"][errors["validation"].idxmin()]
    )


def test_waves_of_whole_cycles_are_orthogonal_and_equal_ones_are_not():
    assert "**0.00**. That is low" in said("separability", 1, period=6, window=24)
    assert "**1.00**. That is high" in said("separability", 1, period=12)
    assert (separability.LOW, separability.HIGH) == (feedback._GOOD, feedback._FAIR)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "**separated**"),
        ({"period": 11}, "**mixed**"),
        ({"period": 12}, "nothing can separate them"),
        ({"period": 5, "size": 10}, "**mixed**"),
    ],
)
def test_similar_lengths_or_equal_sizes_mix_two_waves(settings, words):
    assert words in said("separability", 2, **settings)


def test_a_cut_through_the_yearly_pair_is_pointed_out():
    assert "splits the pair** 2 and 3" in said("separability", 3, count=2)
    assert "splits" not in said("separability", 3, count=3)


@pytest.mark.parametrize("partner", ["elm", "theta", "wfts-chen"])
def test_the_partners_views_add_up_to_the_forecast_that_is_scored(partner):
    for year in YEARS:
        views = hybrid.views(partner, year).values()
        assert all(given.index[-1].year == year - 1 for given, _ in views)
        total = sum(path for _, path in views).clip(lower=0)
        shown = next(iter(slide("hybrid", 3, partner=partner, year=year).scores.values()))
        assert mape(bali(year, year), total) == pytest.approx(shown)


def test_the_two_modes_are_the_products_own_models():
    default, papers, _ = slide("steady", 3, year=2019).scores.values()
    forecast = fc.model("ssa").fit(bali(2009, 2018)).forecast(12)
    assert default == pytest.approx(mape(bali(2019, 2019), forecast))
    assert papers == pytest.approx(14.515, abs=5e-4)


@pytest.mark.parametrize(("slug", "number"), [("hybrid", 3), ("steady", 3)])
def test_each_years_sentence_and_the_count_over_all_years_follow_the_scores(slug, number):
    verbs = {Standing.WON: "beats", Standing.TIED: "ties with", Standing.LOST: "loses to"}
    standings = []
    for year in YEARS:
        shown = slide(slug, number, year=year)
        standings.append(Standing.of(*list(shown.scores.values())[:2]))
        assert verbs[standings[-1]] in shown.findings[0]
    wins, ties, losses = map(standings.count, verbs)
    assert f"wins {wins}, ties {ties} and loses {losses}." in said(slug, number + 1)
    assert wins > losses > 0  # as the lessons' titles and questions say


def test_the_end_of_a_reconstruction_moves_most_and_starts_from_earlier_data_alone():
    usual = np.mean([steady.revisions(year) for year in YEARS], axis=0)
    assert usual.argmax() == len(usual) - 1 and usual[-1] > 3 * usual[0]
    papers = fc.model("ssa", window=59, groups="1 | 2-3 | 4-5 | 6-7")
    np.testing.assert_allclose(steady.redrawn(2019)[0], papers.fit(plan_for(2019).train()).fitted)


def test_growing_roots_outrun_the_past_where_the_lesson_opens():
    factor, raw, held = figures_in(said("steady", 2))
    assert factor > 1 and raw > 2 * held
