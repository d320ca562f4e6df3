import os

import pytest

from ttysw.loop import SelectorLoop
from ttysw.pty.write_queue import WriteQueue

DATA = bytes(range(251)) * 4000  # far more than a pipe holds


@pytest.fixture
def pipe():
    reader, writer = os.pipe2(os.O_NONBLOCK)
    with open(reader, "rb", buffering=0) as source, open(writer, "wb", buffering=0):
        yield source, writer


def queue_on(loop, fd, heard):
    return WriteQueue(
        loop,
        fd,
        lambda data: os.write(fd, data),
        lambda: heard.append("drained"),
        lambda: heard.append("error"),
    )


def test_a_backlog_goes_out_in_order_and_its_end_is_reported_once(pipe):
    (source, fd), loop, heard, received = pipe, SelectorLoop(), [], bytearray()
    queue = queue_on(loop, fd, heard)
    queue.send(DATA)
    received += source.read(1 << 20)  # there is room again, but the next bytes must not jump the queue
    queue.send(b"end")
    loop.add_reader(source.fileno(), lambda: received.extend(source.read(1 << 20)))
    loop.run_until(lambda: len(received) == len(DATA) + 3, 30)
    loop.run_once(0)
    assert received == DATA + b"end"
    assert heard == ["drained"]


def test_a_failed_write_drops_the_backlog(pipe):
    (source, fd), loop, heard = pipe, SelectorLoop(), []
    queue = queue_on(loop, fd, heard)
    queue.send(DATA)
    source.close()
    loop.run_until(lambda: not queue.queued, 30)
    assert heard == ["error", "drained"]


def test_flushing_gives_up_on_a_reader_that_has_stopped(pipe):
    queue = queue_on(SelectorLoop(), pipe[1], [])
    queue.send(DATA)
    first = pipe[0].read(1 << 20)
    queue.flush(idle=0.01)
    assert not queue.queued
    second = pipe[0].read(1 << 20)
    assert second
    assert DATA.startswith(first + second)
