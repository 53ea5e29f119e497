"""Adding data to a project in one call."""

from forecasting.project.dataset import Dataset
from forecasting.project.new_data.addition import Addition
from forecasting.project.update import with_addition


def with_new_data(project, table, name, column=None):
    """Return the project with a table added. Any question about it is raised as `InputError`."""
    return with_addition(Addition.of(project, Dataset.of(table, name), column=column))
