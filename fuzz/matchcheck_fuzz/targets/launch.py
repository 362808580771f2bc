"""Two ways to start a supervised process: from a command line, or as a fork of this one."""

import contextlib
import gc
import os
import signal
import socket
import subprocess
import sys
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

from matchcheck_fuzz.targets import supervisor
from matchcheck_fuzz.targets.environment import Environment, applied


class Supervisor(NamedTuple):
    pid: int
    wait: Callable[[], object]  # for its end


# Given the child's standard descriptors, the supervisor's end of the control socket and the memory
# limit in bytes, starts the supervisor.
Launcher = Callable[[Sequence[int], socket.socket, int], Supervisor]


def spawn(
    command: Sequence[str],
    environment: Environment,
    standard: Sequence[int],
    control: socket.socket,
    max_bytes: int,
) -> Supervisor:
    options = [str(control.fileno()), str(max_bytes)]
    process = subprocess.Popen(
        [sys.executable, "-I", "-S", supervisor.__file__, *options, *command],
        stdin=standard[0],
        stdout=standard[1],
        stderr=standard[2],
        pass_fds=[control.fileno()],
        env=applied(environment),
        start_new_session=True,
    )
    return Supervisor(process.pid, process.wait)


def fork(
    work: Callable[[], None],
    ours: Sequence[int],
    standard: Sequence[int],
    control: socket.socket,
    max_bytes: int,
) -> Supervisor:
    """Runs `work`, which need not be importable, without the descriptors `ours`."""

    def start() -> int:
        if process := os.fork():
            with contextlib.suppress(OSError):
                os.setpgid(process, process)
            return process
        try:
            os.setpgid(0, 0)
            control.close()
            work()
            os._exit(0)
        finally:
            os._exit(1)

    with warnings.catch_warnings():
        # Python warns of threads, such as those of pytest-xdist; the child touches none of them.
        warnings.simplefilter("ignore", DeprecationWarning)
        process = os.fork()
    if process:
        return Supervisor(process, lambda: os.waitpid(process, 0))
    try:
        gc.freeze()
        os.setsid()
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for descriptor in ours:
            os.close(descriptor)
        for number, descriptor in enumerate(standard):
            os.dup2(descriptor, number)
            os.close(descriptor)
        # The target's resident size includes what it inherits, such as our own large graphs.
        supervisor.supervise(start, control.fileno(), max_bytes + supervisor.resident_bytes())
    finally:
        os._exit(0)
