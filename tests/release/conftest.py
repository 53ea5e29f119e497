import io
import pkgutil
import tomllib
from dataclasses import dataclass

import pandas as pd
import pytest

from tests.support.paths import ROOT


@dataclass(frozen=True)
class Run:
    status: int
    out: str
    err: str

    @property
    def table(self):
        assert self.status == 0, self.err
        return pd.read_csv(io.StringIO(self.out), index_col=0)


@pytest.fixture(scope="session")
def entry_point():
    """What an installed `eigencast` command calls, as ``module:function``."""
    return tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]["eigencast"]


@pytest.fixture
def eigencast(entry_point, capsys, monkeypatch):
    """Run the command in this process, which has its libraries loaded already."""

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["eigencast", *map(str, arguments)])
        try:
            status = pkgutil.resolve_name(entry_point)()
        except SystemExit as stop:
            status = stop.code
        return Run(status or 0, *capsys.readouterr())

    return run
