"""Pipes to a supervised process, on which no call waits or reads without bound."""

import contextlib
import os
import re
import select
import signal
import socket
import time
from collections import deque
from collections.abc import Callable, Sequence

from matchcheck_fuzz.targets.base import MEBIBYTE, Limits, Misbehaviour, TargetUnusable
from matchcheck_fuzz.targets.launch import Launcher

LOG_LINES = 20
LOG_LINE_BYTES = 300
READ_BYTES = 1 << 16
ANSWER_MARK = re.compile(rb"[=~!]")
# Time is counted in slices, so that a suspended machine does not make a target look hung.
SLICE_SECONDS = 0.25
# For a target to exit by itself at the end of input, writing its coverage data for instance.
GRACE_SECONDS = 0.5


class Child:
    def __init__(
        self,
        launcher: Callable[[Sequence[int]], Launcher],
        limits: Limits,
        is_answer: Callable[[bytes], bool],
    ) -> None:
        """`launcher` is told which descriptors the child must not keep."""
        self._limits = limits
        self._is_answer = is_answer
        self._answers: list[bytes] = []
        self._log: deque[bytes] = deque(maxlen=LOG_LINES)
        self._printed = 0
        self._ending: str | None = None
        self.waited = 0.0

        its_input, self._input = os.pipe()
        self._output, its_output = os.pipe()
        self._errors, its_errors = os.pipe()
        self._control, its_control = socket.socketpair()
        self._pipes = [self._input, self._output, self._errors]
        self._unfinished = {self._output: bytearray(), self._errors: bytearray()}
        standard = its_input, its_output, its_errors
        try:
            launch = launcher([*self._pipes, self._control.fileno()])
            self._wait = launch(standard, its_control, limits.max_memory * MEBIBYTE)
        finally:
            its_control.close()
            for descriptor in standard:
                os.close(descriptor)
        for descriptor in self._pipes:
            os.set_blocking(descriptor, False)
        self._events = select.poll()
        for descriptor in (self._output, self._errors, self._control.fileno()):
            self._events.register(descriptor, select.POLLIN)

    def write(self, data: bytes, timeout: float) -> None:
        """The timeout starts again whenever the child takes some of the data."""
        self.waited = 0.0
        while data and not self._answers:
            try:
                data = data[os.write(self._input, data) :]
                self.waited = 0.0
            except BlockingIOError:
                self._events.register(self._input, select.POLLOUT)
                self._listen(timeout, "the target stopped reading its input")
                self._events.unregister(self._input)
            except BrokenPipeError:
                self._listen(timeout, "the target closed its input")
        if self._answers:
            raise self._unasked()

    def read_answer(self, timeout: float) -> bytes:
        while not self._answers:
            self._listen(timeout, "the target gave no answer")
        if len(self._answers) > 1:
            raise self._unasked()
        self._printed = 0
        return self._answers.pop()

    def log(self) -> list[str]:
        if self._errors in self._pipes:
            with contextlib.suppress(Misbehaviour):
                self._read(self._errors)
        rests = [bytes(rest[:LOG_LINE_BYTES]) for rest in self._unfinished.values() if rest]
        lines = [*self._log, *rests][-LOG_LINES:]
        return [line.decode(errors="replace").rstrip() for line in lines]

    def forget_log(self) -> None:
        self._log.clear()

    def stop(self, gracefully: bool) -> None:
        """Returns once every process of the target is gone."""
        if not self._pipes:
            return
        pipes, self._pipes = self._pipes, []
        try:
            os.close(self._input)
            if gracefully:
                self._control.settimeout(GRACE_SECONDS)
                with contextlib.suppress(OSError):
                    self._control.recv(1024)
        finally:
            with contextlib.suppress(OSError):
                self._control.shutdown(socket.SHUT_RDWR)
            self._control.close()
            self._wait()
            for descriptor in pipes[1:]:
                os.close(descriptor)

    def _listen(self, timeout: float, complaint: str) -> None:
        """Take in what the child does during one slice of time."""
        if self._ending is not None:
            raise self._ended(self._ending)
        if self.waited >= timeout:
            raise Misbehaviour("hang", f"{complaint} within {timeout:g} s{self._half_answer()}")
        started = time.monotonic()
        ready = self._events.poll(1000 * min(SLICE_SECONDS, timeout - self.waited))
        self.waited += min(time.monotonic() - started, 2 * SLICE_SECONDS)
        for descriptor, _ in ready:
            if descriptor in self._unfinished:
                if self._read(descriptor) == 0:
                    self._events.unregister(descriptor)
            elif descriptor != self._input:
                self._ending = self._control.recv(1024).decode()
        if self._ending is not None:
            for descriptor in self._unfinished:
                while self._read(descriptor):
                    pass

    def _read(self, descriptor: int) -> int | None:
        """How many bytes came: 0 at the end of the pipe, None if it is empty for now."""
        try:
            data = os.read(descriptor, READ_BYTES)
        except BlockingIOError:
            return None
        rest = self._unfinished[descriptor]
        rest += data
        if b"\n" in data:
            text = bytes(rest)
            # A flood of log lines is not worth looking at one by one.
            answering = descriptor == self._output and ANSWER_MARK.search(text)
            *lines, tail = text.rsplit(b"\n", -1 if answering else LOG_LINES + 1)
            rest[:] = tail
            if answering:
                self._answers += filter(self._is_answer, lines)
            for line in lines[-LOG_LINES:]:
                if descriptor == self._errors or not self._is_answer(line):
                    self._log.append(line[:LOG_LINE_BYTES])
        self._printed += len(data)
        if self._printed > self._limits.max_output * MEBIBYTE:
            raise Misbehaviour(
                "flood",
                f"the target printed more than {self._limits.max_output} MiB without answering "
                "(--max-output)",
            )
        return len(data)

    def _half_answer(self) -> str:
        started = self._is_answer(bytes(self._unfinished[self._output][:80]) or b" ")
        return ", leaving an answer without its line end" if started else ""

    def _unasked(self) -> Misbehaviour:
        self._log.append(self._answers[-1][:LOG_LINE_BYTES])
        return Misbehaviour("protocol", "the target answered a question that it was not asked")

    def _ended(self, ending: str) -> Exception:
        what, _, detail = ending.partition(" ")
        if what == "unstartable":
            return TargetUnusable(detail)
        if what == "memory":
            return Misbehaviour(
                "memory",
                f"the target used more than {self._limits.max_memory} MiB of memory (--max-memory)",
            )
        code = int(detail) if what == "exit" else -signal.SIGKILL
        how = f"exited with status {code}" if code >= 0 else f"was killed by {_signal_name(-code)}"
        return Misbehaviour("crash", f"the target {how}{self._half_answer()}")


def _signal_name(number: int) -> str:
    try:
        return signal.Signals(number).name
    except ValueError:
        return f"signal {number}"
