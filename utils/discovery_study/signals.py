"""Turns the signals that ask the tool to end into a KeyboardInterrupt, so that it tidies up."""

import contextlib
import math
import signal
import threading
import time
from collections.abc import Iterator
from types import FrameType

ENDING = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# Some senders signal both a process and its group. The second signal must not end the tidying up.
ECHO_SECONDS = 1


class Interrupts:
    def __init__(self) -> None:
        self.received = False
        self._held = False
        self._raised_at = -math.inf

    def listen(self) -> None:
        for number in ENDING:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._handle)

    @contextlib.contextmanager
    def hold(self) -> Iterator[None]:
        """Lets the block finish before a signal takes effect."""
        if threading.current_thread() is not threading.main_thread():  # the only one to get them
            yield
            return
        self._held = True
        try:
            yield
        finally:
            self._held = False
        if self.received:
            self._raise()

    def _handle(self, _number: int, _frame: FrameType | None) -> None:
        self.received = True
        if not self._held and time.monotonic() - self._raised_at > ECHO_SECONDS:
            self._raise()

    def _raise(self) -> None:
        self._raised_at = time.monotonic()
        raise KeyboardInterrupt


INTERRUPTS = Interrupts()
