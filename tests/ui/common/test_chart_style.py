from forecasting.charts import style


def test_a_figures_settings_are_laid_over_the_house_style_as_plotly_would():
    settings = {
        "margin": {"t": 4},
        "yaxis": {"rangemode": "tozero", "title": {"standoff": 3}},
        "hovermode": "closest",
        "showlegend": False,
    }
    made = style.figure(y_title="Arrivals", **settings)
    assert made == style.figure(y_title="Arrivals").update_layout(**settings)
    assert (made.layout.yaxis.title.text, made.layout.margin.l) == ("Arrivals", 10)
