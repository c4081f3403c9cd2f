"""Runs on dask, and runs that are stopped. Every process here is started by the test, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from importlib import metadata

import pandas as pd
import psutil
import pytest
from distributed import Client
from sweep.bare import DIAMETERS, bare, swept, written

import stackopt
from stackopt.results._errors import ClusterError, InputError
from stackopt.studies import _cluster
from stackopt.studies._cluster import evaluation_map
from stackopt.studies._sweep import sweep

LONG = {**DIAMETERS, "wind.speed": {"min": "30 m/s", "max": "90 m/s", "count": 157}}  # 32 parts
SEARCH = {
    "trials": 4,
    "vary": {
        "base_diameter": {"min": "3 m", "max": "6 m", "step": "20 mm"},
        "base_thickness": {"min": "220 mm", "max": "400 mm", "step": "5 mm"},
    },
}
HELD = """
import sys, stackopt

def wait(done, planned):
    if done:
        print("waiting", flush=True)
        sys.stdin.read()

getattr(stackopt, sys.argv[1])(sys.argv[2], out=sys.argv[3], workers=int(sys.argv[4]), progress=wait)
"""


@pytest.fixture(scope="module")
def uninterrupted():
    return sweep(swept(LONG, export=[])).table


@pytest.fixture(scope="module")
def optimum():
    return stackopt.optimize(bare(optimize=SEARCH))


def wait_for(condition, process=None):
    deadline = time.monotonic() + 240.0
    while not condition():
        assert process is None or process.poll() is None, "it ended early"
        assert time.monotonic() < deadline, "it hangs"
        time.sleep(0.005)


@contextmanager
def started(*arguments, cwd, flag="-m", **options):
    """A Python module in a process of its own, which is ended with its children."""
    with subprocess.Popen([sys.executable, flag, *map(str, arguments)], cwd=cwd, text=True, **options) as process:
        try:
            yield process
        finally:
            if process.poll() is None:
                end([process, *psutil.Process(process.pid).children(recursive=True)])


def end(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


def parts(folder):
    return list(folder.glob("table/part-*.parquet"))


def kill_part_way(command, study, folder, workers=1):
    """Kill a run outright once it has written something. Its workers must then end by themselves."""
    path, run = written(study, folder), folder / "run"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with started(HELD, command, path, run, workers, cwd=folder, flag="-c", **pipes) as process:
        assert process.stdout.readline() == "waiting\n"
        children = psutil.Process(process.pid).children(recursive=True)
        process.kill()
    deadline = time.monotonic() + 60.0
    while (left := [child for child in children if running(child)]) and time.monotonic() < deadline:
        time.sleep(0.05)
    end(left)
    assert not left
    assert not stackopt.load_run(run).finished
    return path, run


def listening_on(process):
    with suppress(psutil.NoSuchProcess):
        return {c.laddr.ip for c in process.net_connections() if c.status == psutil.CONN_LISTEN}
    return set()


def running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    """The address of `dask scheduler`, with a `dask worker` of two processes in a folder of its own."""
    folder = tmp_path_factory.mktemp("cluster")
    shared = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    with ExitStack() as stack:
        file = folder / "scheduler.json"
        first = stack.enter_context(
            started("dask", "scheduler", *shared, "--port", 0, "--scheduler-file", file, cwd=folder)
        )
        wait_for(lambda: file.exists() and file.read_text().endswith("}"), first)
        address = json.loads(file.read_text())["address"]
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_cluster, "_FOR_A_WORKER", 0.1)
            with pytest.raises(ClusterError, match="has no workers"):
                stack.enter_context(evaluation_map(scheduler=address))
        stack.enter_context(started("dask", "worker", address, *shared, "--nworkers", 2, "--nthreads", 1, cwd=folder))
        with Client(address) as client:
            client.wait_for_workers(2, timeout=240)
        yield address
        assert not list(folder.rglob("*.parquet"))


def test_a_sweep_killed_on_two_workers_resumes_to_the_same_table(tmp_path, uninterrupted):
    path, run = kill_part_way("sweep", swept(LONG, export=[]), tmp_path, workers=2)
    kept = {part: part.stat().st_mtime_ns for part in parts(run)}
    assert len(kept) == 1
    pd.testing.assert_frame_equal(sweep(path, out=run).table, uninterrupted, check_exact=True)
    assert kept == {part: part.stat().st_mtime_ns for part in kept}


def test_a_killed_search_resumes_on_a_scheduler_to_the_same_design(tmp_path, optimum, scheduler):
    path, run = kill_part_way("optimize", bare(optimize=SEARCH), tmp_path)
    resumed = stackopt.optimize(path, out=run, scheduler=scheduler)
    assert optimum.feasible
    assert (resumed.best_study, resumed.evaluations) == (optimum.best_study, optimum.evaluations)
    assert stackopt.load_run(run).table.trial.tolist() == list(range(6))


def test_a_worker_that_is_killed_loses_nothing(scheduler, uninterrupted, optimum):
    with Client(scheduler) as client:
        for command, study, at in ((sweep, swept(LONG), 64), (stackopt.optimize, bare(optimize=SEARCH), 1)):
            client.wait_for_workers(2, timeout=240)
            address, pid = min(client.run(os.getpid).items())
            victim = psutil.Process(pid)
            result = command(study, client=client, progress=lambda done, _, at=at, v=victim: done == at and v.kill())
            wait_for(lambda v=victim, gone=address: not running(v) and gone not in client.nthreads())
            if command is sweep:
                pd.testing.assert_frame_equal(result.table, uninterrupted, check_exact=True)
    assert (result.best_study, result.evaluations) == (optimum.best_study, optimum.evaluations)


def test_only_a_few_tasks_are_in_flight(scheduler):
    taken = []
    with evaluation_map(scheduler=scheduler) as mapper:
        for number, result in enumerate(mapper(abs, (taken.append(n) or -n for n in range(100)))):
            assert result == number
            assert len(taken) <= number + 8
    assert len(taken) == 100


def test_a_worker_with_another_version_is_refused(scheduler, tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "version", lambda _: "99.0")
    with pytest.raises(ClusterError, match=rf"has stackopt {metadata.version('stackopt')}, and this machine has 99\.0"):
        sweep(swept(DIAMETERS), out=tmp_path / "run", scheduler=scheduler)
    assert not list(tmp_path.iterdir())
    with Client(scheduler) as client, pytest.raises(ClusterError, match="Install the same version"):
        list(_cluster._on(client)(abs, [1]))  # as for a worker that joins later


def test_an_unreachable_scheduler_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "_TO_CONNECT", 0.2)
    with socket.socket() as held:  # a port of our own, on which nothing listens
        held.bind(("127.0.0.1", 0))
        with pytest.raises(ClusterError, match="cannot be reached"):
            sweep(swept(DIAMETERS), out=tmp_path / "run", scheduler=f"tcp://127.0.0.1:{held.getsockname()[1]}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("", "is not an address"),
        ("foo://127.0.0.1:1", "is not an address"),
        ("tcp://127.0.0.1:99999", "is not an address"),
        ("tls://127.0.0.1:1", "needs dask's TLS settings"),
    ],
)
def test_an_unusable_address_is_refused_without_connecting(address, message, monkeypatch):
    monkeypatch.setattr("distributed.Client", None)
    with pytest.raises(ClusterError, match=message):
        sweep(swept(DIAMETERS), scheduler=address)


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 100_000}, {"workers": 2, "client": object()}])
def test_bad_workers_are_refused(options):
    with pytest.raises(InputError, match="--workers"):
        sweep(swept(DIAMETERS), **options)


@pytest.mark.skipif(sys.platform == "win32", reason="signals a process group")
def test_ctrl_c_stops_a_local_cluster_cleanly_and_it_listened_only_on_loopback(tmp_path):
    study = swept({**LONG, "top_diameter": {"min": "2 m", "max": "3 m", "count": 200}})
    arguments = ("stackopt", "sweep", written(study, tmp_path), "--out", "run", "--workers", 2)
    options = {
        "stderr": subprocess.PIPE,
        "start_new_session": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.default_int_handler),  # a shell may have it ignored
    }
    with started(*arguments, cwd=tmp_path, **options) as process:
        wait_for(lambda: parts(tmp_path / "run"), process)
        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(recursive=True)]
        hosts = set().union(*map(listening_on, family))
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=240)[1]
    assert hosts == {"127.0.0.1"}
    assert process.returncode == 130
    assert "Run the same command again to resume" in errors
    assert "Traceback" not in errors
    assert 0 < len(stackopt.load_run(tmp_path / "run").table) < study._sweep.size


class Interrupting:
    """Ctrl-C at the worst moment: Python drops what a destructor raises."""

    def __del__(self):
        signal.raise_signal(signal.SIGINT)


@pytest.fixture
def default_ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_inside_a_destructor_still_stops_the_run(tmp_path, default_ctrl_c):
    hook = sys.unraisablehook

    def progress(done, _):
        if done:
            Interrupting()

    with pytest.raises(KeyboardInterrupt):
        sweep(swept(LONG), out=tmp_path / "run", progress=progress)
    assert len(parts(tmp_path / "run")) == 1
    assert (signal.getsignal(signal.SIGINT), sys.unraisablehook) == (signal.default_int_handler, hook)


def test_a_callers_own_ctrl_c_handler_is_kept(default_ctrl_c):
    heard = []
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    with evaluation_map() as mapper:
        assert list(mapper(signal.raise_signal, [signal.SIGINT] * 2)) == [None, None]
    assert heard == [True, True]
