"""The Python script that repeats a study, and the data that it reads."""

import pandas as pd

from forecasting.data.quantity import Quantity, quantity_of
from forecasting.i18n import language, say
from forecasting.models.base import Spec
from forecasting.models.naive import SeasonalNaive
from forecasting.preparation.history import History
from forecasting.project.recipe import as_python, with_component_numbers
from forecasting.studies.analysis import Analysis

DATA_FILE = "data.csv"


def data_of(analysis: Analysis) -> pd.DataFrame:
    """Return the series, and then any drivers that a model uses."""
    plan, specs = analysis.experiment.plan, analysis.experiment.models.values()
    name = "value" if plan.y.name is None else str(plan.y.name)
    table, drivers = plan.y.to_frame(name), [each for s in specs for each in s.driver_names]
    if drivers and plan.drivers is not None:
        columns = list(dict.fromkeys([name, *drivers]))
        table = table.combine_first(plan.drivers.filter(columns)).filter(columns)
    return table.rename_axis("period")


def script_of(analysis: Analysis) -> str:
    """Return a program that reads `DATA_FILE`, and saves the study in the language being spoken."""
    experiment, table = analysis.experiment, data_of(analysis)
    y, drivers, test = experiment.plan.y, experiment.plan.drivers, experiment.plan.horizon
    first, freq = str(table.index[0]), y.index.freqstr
    lines = [
        "import forecasting as fc",
        "import pandas as pd",
        "",
        f"table = pd.read_csv({DATA_FILE!r}, index_col=0)",
        f"table.index = pd.period_range({first!r}, periods=len(table), freq={freq!r})",
        f"table.columns = {list(table.columns)!r}",
        f"y = table.iloc[:, 0].loc[{str(y.index[0])!r} : {str(y.index[-1])!r}]",
    ]
    said, by_name = quantity_of(y), Quantity.of_words([table.columns[0]])
    if (said.floor, said.cap) != (by_name.floor, by_name.cap):
        lines.append(f"y.attrs['quantity'] = {said.form!r}")

    def model(spec: Spec) -> str:
        """Write stored eigenvectors as the component numbers that they came from."""
        numbered = with_component_numbers(spec, History.of(experiment.train))
        return as_python(numbered) + ("" if numbered == spec else f".anchored(y.iloc[:-{test}])")

    lines.append(f"model = {model(experiment.spec)}")
    arguments = f"y, model, test={test}, horizon={experiment.horizon}"
    rivals = [each for each in list(experiment.models.items())[1:] if each[1] != SeasonalNaive()]
    if rivals:
        lines += ["rivals = {}", *(f"rivals[{say(n)!r}] = {model(spec)}" for n, spec in rivals)]
        arguments += ", rivals=rivals"
    if drivers is not None and table.shape[1] > 1:
        lines.append("drivers = table" + ("" if y.name in drivers else ".iloc[:, 1:]"))
        lines += [f"drivers.attrs = {drivers.attrs!r}"] * bool(drivers.attrs)
        arguments += ", drivers=drivers"
    lines += [f"study = fc.study({arguments})", f"study.save('study.zip', {language()!r})", ""]
    return "\n".join(lines)
