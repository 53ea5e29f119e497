"""The Python script that repeats a study, and the data that it reads."""

import pandas as pd

from forecasting.data.quantity import Quantity, quantity_of
from forecasting.i18n import language, say
from forecasting.models.naive import SeasonalNaive
from forecasting.project.recipe import as_python
from forecasting.studies.analysis import Analysis

DATA_FILE = "data.csv"


def data_of(analysis: Analysis) -> pd.DataFrame:
    """Return the series, and then any drivers that a model uses."""
    plan, specs = analysis.experiment.plan, analysis.experiment.models.values()
    table = plan.y.to_frame(str(plan.y.name or "value"))
    if names := list(dict.fromkeys(name for spec in specs for name in spec.driver_names)):
        assert plan.drivers is not None  # the fit has refused otherwise
        table = table.join(plan.drivers.filter(names), how="outer")
    return table.rename_axis("period")


def script_of(analysis: Analysis) -> str:
    """Return a program that reads `DATA_FILE`, and saves the study in the language being spoken."""
    experiment, table = analysis.experiment, data_of(analysis)
    y = experiment.plan.y
    lines = [
        "import forecasting as fc",
        "import pandas as pd",
        "",
        f"table = pd.read_csv({DATA_FILE!r}, index_col=0)",
        f"table.index = pd.period_range({str(table.index[0])!r}, periods=len(table), "
        f"freq={y.index.freqstr!r})",
        f"table.columns = {list(table.columns)!r}",
        f"y = table.iloc[:, 0].loc[{str(y.index[0])!r} : {str(y.index[-1])!r}]",
    ]
    said, by_name = quantity_of(y), Quantity.of_words([table.columns[0]])
    if (said.floor, said.cap) != (by_name.floor, by_name.cap):
        lines.append(f"y.attrs['quantity'] = {said.form!r}")
    lines.append(f"model = {as_python(experiment.spec)}")
    arguments = ["y", "model", f"test={experiment.plan.horizon}", f"horizon={experiment.horizon}"]
    rivals = [
        (n, spec) for n, spec in list(experiment.models.items())[1:] if spec != SeasonalNaive()
    ]
    if rivals:
        lines.append("rivals = {}")
        lines += [f"rivals[{say(name)!r}] = {as_python(spec)}" for name, spec in rivals]
        arguments.append("rivals=rivals")
    if table.shape[1] > 1:
        arguments.append("drivers=table.iloc[:, 1:]")
    lines.append(f"study = fc.study({', '.join(arguments)})")
    lines.append(f"study.save('study.zip', language={language()!r})")
    return "\n".join(lines) + "\n"
