"""The command as a process: its signals, its workers and its standard output."""

import os
import signal
import subprocess
import sys
from concurrent.futures import Executor, Future
from contextlib import suppress

import pytest

from pumpwright.studies.batches import Runner

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="These use POSIX signals and pipes")
COMMAND = [sys.executable, "-m", "pumpwright"]
BUSY_POOL = """
import os, time
from pumpwright.app.workers import worker_pool
try:
    with worker_pool(2) as pool:
        pool.submit(os.getpid).result()
        jobs = [pool.submit(time.sleep, 600) for _ in range(20)]
        print("busy", flush=True)
        jobs[0].result()
except KeyboardInterrupt:
    raise SystemExit(130)
"""


@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_workers_end_with_their_parent(name, code):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        [sys.executable, "-c", BUSY_POOL], start_new_session=True, **pipes
    ) as run:
        try:
            assert run.stdout.readline() == "busy\n"
            (os.killpg if name == "SIGINT" else os.kill)(run.pid, getattr(signal, name))
            _, errors = run.communicate(timeout=120)  # the workers hold the pipes while they live
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(run.pid, signal.SIGKILL)
    assert run.returncode == code
    assert "Traceback" not in errors


def test_an_interrupted_study_takes_its_trials_back_from_the_executor():
    futures = []

    class Interrupted(Executor):
        def submit(self, *_):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_exception(KeyboardInterrupt())
            return futures[-1]

    with pytest.raises(KeyboardInterrupt):
        Runner(Interrupted(), print).map(abs, range(80), 80)
    assert [one.cancelled() for one in futures] == [False] + 9 * [True]


@pytest.mark.parametrize(("promise", "code"), [((), 0), (("--guarantee", "head=60 m"), 1)])
def test_a_closed_pipe_leaves_the_verdict_as_it_is(examples, promise, code):
    reader, writer = os.pipe()
    os.close(reader)
    command = [*COMMAND, "test", examples / "factory-test.toml", *promise]
    run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (code, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="There is no /dev/full")
@pytest.mark.parametrize("arguments", [["curve", "pump.csv", "--json"], ["families", "--help"]])
def test_output_to_a_full_disk_is_refused(examples, arguments):
    with open("/dev/full", "w") as full:
        run = subprocess.run(
            [*COMMAND, *arguments], cwd=examples, stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert run.returncode == 2
    assert run.stderr.startswith("Error: standard output: it cannot be written")
    assert run.stderr.count("\n") == 1
