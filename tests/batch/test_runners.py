"""Workers end with their command, and a cluster in trouble gets a plain message."""

import os
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress

import numpy as np
import pandas as pd
import psutil
import pytest

import forecasting as fc
from forecasting.batch import cluster as cluster_module
from forecasting.batch.cluster import run_on_cluster
from forecasting.batch.job import Job
from forecasting.batch.local import run_locally
from forecasting.core.errors import InputError
from tests.support.dashboard import free_port
from tests.support.paths import ROOT

JOB = Job(models=[("naive", fc.model("snaive"))], horizon=4, intervals=False)
SLOW_JOB = Job(models=[("elm", fc.model("elm"))], horizon=4)  # outlasts what a test does to it
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
HUNG = 60  # seconds after which a process counts as left behind
WITHOUT_EIGENCAST = "import sys; sys.modules['forecasting'] = None"


def posing(package, version):
    """Code that makes a process report another version of a package."""
    return (
        "from importlib import metadata; real = metadata.version\n"
        f"metadata.version = lambda name: {version!r} if name == {package!r} else real(name)\n"
        f"import {package}; {package}.__version__ = {version!r}\n"
    )


def many(count):
    values = 100 + np.random.default_rng(0).normal(size=(48, count)).cumsum(axis=0)
    index = pd.period_range("2010Q1", periods=48, freq="Q", name="date")
    return pd.DataFrame(values, index, [f"series {number}" for number in range(count)])


def series(count):
    return [y for _, y in many(count).items()]


def by_name(results):
    return sorted(results, key=lambda result: result.series)


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL", "SIGINT", "Ctrl-C"])
def test_ending_the_command_ends_its_workers(ending, tmp_path):
    many(400).to_csv(tmp_path / "many.csv")
    # A shell may have started the tests with Ctrl-C ignored.
    code = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from forecasting.cli import main; sys.exit(main())"
    )
    arguments = ["batch", "many.csv", "--out", "out", "--model", "elm", "--jobs", "2"]
    with subprocess.Popen(
        [sys.executable, "-c", code, *arguments],
        cwd=tmp_path,
        env=ENVIRONMENT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as command:
        started = []
        try:
            next(line for line in command.stderr if "series finished" in line)
            started = psutil.Process(command.pid).children(recursive=True)
            assert len(started) >= 2
            if ending == "Ctrl-C":  # which a terminal sends to the workers too
                os.killpg(command.pid, signal.SIGINT)
            else:
                command.send_signal(getattr(signal, ending))
            # The workers share this pipe, so it stays open until the last has ended.
            said = command.communicate(timeout=HUNG)[1]
            assert "Traceback" not in said
            if ending in ("SIGINT", "Ctrl-C"):
                assert command.returncode == 130 and said.endswith("eigencast: Stopped.\n")
        finally:
            command.kill()
            for process in filter(is_running, started):
                with suppress(psutil.NoSuchProcess):
                    process.kill()


def test_each_series_is_run_once_on_any_number_of_processes():
    assert by_name(run_locally(JOB, series(30), 2)) == by_name(run_locally(JOB, series(30), 1))


def test_a_run_that_is_abandoned_is_silent_and_does_not_spoil_the_next(recwarn):
    results = run_locally(JOB, series(200), 2)
    next(results)
    results.close()
    assert not recwarn.list
    assert len(list(run_locally(JOB, series(4), 2))) == 4


def test_a_worker_that_is_killed_is_explained():
    results = run_locally(SLOW_JOB, series(400), 2)
    next(results)
    for process in filter(is_running, psutil.Process().children()):
        with suppress(psutil.NoSuchProcess):
            if "LokyProcess" in " ".join(process.cmdline()):
                process.kill()
    with pytest.raises(InputError, match="A worker process was ended"):
        list(results)


class Cluster:
    """Dask processes on this machine. Each runs a `prelude` first, to pose as another install."""

    def __init__(self, stack, folder):
        self._stack, self._folder, self._port = stack, folder, free_port()
        self.address = f"tcp://127.0.0.1:{self._port}"

    def scheduler(self, prelude=""):
        return self._start(prelude, "Scheduler at", "scheduler", "--port", str(self._port))

    def worker(self, prelude=""):
        arguments = [self.address, "--nthreads", "1", "--no-nanny"]
        return self._start(prelude, "Registered to", "worker", *arguments)

    def run(self, count, job=JOB):
        return run_on_cluster(job, series(count), self.address)

    def _start(self, prelude, ready, *arguments):
        code = f"{prelude}\nfrom dask.__main__ import main; main()"
        local_only = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = subprocess.Popen(
            [sys.executable, "-c", code, *arguments, *local_only],
            cwd=self._folder,
            env=ENVIRONMENT,
            stderr=subprocess.PIPE,
            text=True,
        )
        self._stack.enter_context(process)
        self._stack.callback(process.kill)
        next(line for line in process.stderr if ready in line)
        return process


@pytest.fixture
def cluster(tmp_path):
    pytest.importorskip("distributed")
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path)


def test_the_scheduler_needs_neither_eigencast_nor_pandas(cluster):
    cluster.scheduler(f"{WITHOUT_EIGENCAST}; sys.modules['pandas'] = None")
    cluster.worker()
    assert by_name(cluster.run(3)) == list(run_locally(JOB, series(3), 1))


@pytest.mark.parametrize(
    ("prelude", "words"),
    [
        (WITHOUT_EIGENCAST, r"ModuleNotFoundError.* every worker has Eigencast"),
        (
            "import forecasting.version; forecasting.version.__version__ = '0.1.0'",
            r"^A worker has Eigencast 0\.1\.0, and this machine has",
        ),
        ("import pandas; del pandas.core.indexes.base._new_Index", "the same libraries"),
    ],
    ids=["no Eigencast", "another Eigencast", "another pandas"],
)
def test_a_worker_with_another_install_is_explained(prelude, words, cluster):
    cluster.scheduler()
    cluster.worker(prelude)
    with pytest.raises(InputError, match=words):
        list(cluster.run(1))


def test_a_scheduler_too_old_to_talk_to_is_explained(cluster, tmp_path):
    # Such a scheduler refuses the arguments of a newer client's first request.
    cluster.scheduler("import distributed; distributed.Scheduler.identity = lambda self, old: {}")
    many(2).to_csv(tmp_path / "many.csv")
    arguments = ["batch", "many.csv", "--out", "out", "--scheduler", cluster.address]
    command = subprocess.run(
        [sys.executable, "-m", "forecasting.cli", *arguments],
        cwd=tmp_path,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        timeout=HUNG,
    )
    assert command.returncode == 2 and "Traceback" not in command.stderr
    assert "the same version of Dask" in command.stderr


def test_another_version_that_works_is_reported_and_used(cluster):
    cluster.scheduler(posing("distributed", "2024.1.0"))
    cluster.worker()
    with pytest.warns(Warning, match=r"2024\.1\.0"):
        assert len(list(cluster.run(1))) == 1


def test_a_cluster_with_no_workers_is_reported_and_given_up(cluster, capsys, monkeypatch):
    monkeypatch.setattr(cluster_module, "_NO_WORKER_MINUTES", 0.001)
    cluster.scheduler()
    with pytest.raises(InputError, match="has had no workers"):
        list(cluster.run(1))
    assert capsys.readouterr().err.count("has no workers. Waiting") == 1


def test_a_run_waits_for_a_worker_and_gives_up_when_none_is_left(cluster, monkeypatch):
    said, workers = [], []

    def start_a_worker_once(message, **_):
        said.append(str(message))
        if not workers:
            workers.append(cluster.worker())

    monkeypatch.setattr(cluster_module, "print", start_a_worker_once, raising=False)
    cluster.scheduler()
    results = cluster.run(400, SLOW_JOB)
    assert next(results).series.startswith("series") and "has no workers" in said[0]
    said.clear()
    monkeypatch.setattr(cluster_module, "_NO_WORKER_MINUTES", 0.001)
    workers[0].kill()
    with pytest.raises(InputError, match="has had no workers"):
        list(results)
    assert "has no workers" in said[0]


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("fate", ["SIGKILL", "SIGSTOP"])
def test_a_scheduler_that_dies_or_freezes_ends_the_run(fate, cluster, monkeypatch):
    scheduler = cluster.scheduler()
    cluster.worker()
    results = cluster.run(400, SLOW_JOB)
    next(results)
    monkeypatch.setattr(cluster_module, "_ANSWER_SECONDS", 1)
    scheduler.send_signal(getattr(signal, fate))
    with pytest.raises(InputError, match=r"scheduler is running.* Finished series are kept"):
        list(results)
