"""Signals as events of the loop, so that a program ends in order, and wakes even while Qt sleeps."""

import contextlib
import os
import signal
from collections.abc import Callable, Iterable, Iterator

from ttysw.loop import Loop

# Those that would end us, and that we can live through for long enough to clean up.
FATAL = (
    signal.SIGHUP,
    signal.SIGINT,
    signal.SIGQUIT,
    signal.SIGTERM,
    signal.SIGABRT,
    signal.SIGALRM,
    signal.SIGUSR1,
    signal.SIGUSR2,
    signal.SIGXCPU,
    signal.SIGPROF,
    signal.SIGVTALRM,
    signal.SIGIO,
    signal.SIGPWR,
)


@contextlib.contextmanager
def signals_as_events(loop: Loop, numbers: Iterable[int], handle: Callable[[int], object]) -> Iterator[None]:
    reader, writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
    caught: list[int] = []

    def dispatch() -> None:
        os.read(reader, 512)
        while caught:
            handle(caught.pop(0))

    old_wakeup = signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
    old_handlers = {number: signal.signal(number, lambda n, _: caught.append(n)) for number in numbers}
    loop.add_reader(reader, dispatch)
    try:
        yield
    finally:
        loop.remove_reader(reader)
        for number, handler in old_handlers.items():
            signal.signal(number, handler or signal.SIG_DFL)
        signal.set_wakeup_fd(old_wakeup)
        os.close(reader)
        os.close(writer)
