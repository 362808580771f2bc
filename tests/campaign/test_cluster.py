"""A real Dask scheduler and two workers, all on the loopback interface."""

import contextlib
import socket

import pytest

from campaign.commands import FAULTY, fuzz, fuzzing, report_of, started, wait_until, what_was_found
from matchcheck.cli import main

pytest.importorskip("distributed")

LOOPBACK = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
CAMPAIGN = (*FAULTY, "--cases=60", "--seed=3", "--keep-going")


def line_with(words, process):
    return next(line for line in process.stderr if words in line)


def test_a_cluster_that_loses_a_worker_finds_what_a_local_run_finds(tmp_path):
    stalled = tmp_path / "stalled"
    with contextlib.ExitStack() as stack:

        def dask(*words, **environment):
            process = started(tmp_path, "dask", *words, *LOOPBACK, **environment)
            return stack.enter_context(process)

        address = line_with("Scheduler at:", dask("scheduler", "--port=0")).split()[-1]
        worker = ("worker", address, "--nthreads=1", "--no-nanny", f"--local-directory={tmp_path}")
        # The victim's target stalls, so it is sure to be in the middle of a case when it dies.
        victim, survivor = dask(*worker, MATCHER_STALLS=str(stalled)), dask(*worker)
        for process in (victim, survivor):
            line_with("Registered to:", process)
        with fuzzing(tmp_path, *CAMPAIGN, "--scheduler", address, "--out=dask") as process:
            wait_until(stalled.exists)
            victim.kill()
            report = report_of(process)

    assert (report["status"], report["cases"], report["undecided"]) == (1, 60, [])
    assert what_was_found(report) == what_was_found(fuzz(tmp_path, *CAMPAIGN, "--jobs=1"))


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("matchcheck_fuzz.campaign.cluster.CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert main(["fuzz", *CAMPAIGN, f"--out={tmp_path}", f"--scheduler={address}"]) == 2
    assert f"no Dask scheduler answers at {address}" in capsys.readouterr().err
