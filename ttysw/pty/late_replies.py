"""Holding back replies from a program that is not ready for them."""

from collections.abc import Callable

from ttysw.loop import Loop

PATIENCE = 0.25  # seconds
_POLL = 0.002
_MOST = 4096


class LateReplies:
    """kitty's icat asks about graphics, and only then makes the tty raw, which throws away its input.

    kitty is slow enough for that to work. So a reply about graphics waits a little while the tty echoes,
    and other replies keep their places behind it.
    """

    def __init__(self, loop: Loop, echoes: Callable[[], bool], send: Callable[[bytes], None]) -> None:
        self._loop, self._echoes, self._send = loop, echoes, send
        self._replies: list[bytes] = []

    def add(self, reply: bytes) -> None:
        if self._replies:
            if len(self._replies) < _MOST:
                self._replies.append(reply)
        elif reply.startswith(b"\x1b_G") and self._echoes():
            self._replies.append(reply)
            self._poll(round(PATIENCE / _POLL))
        else:
            self._send(reply)

    def drop(self) -> None:
        self._replies.clear()

    def _poll(self, times: int) -> None:
        if times and self._replies and self._echoes():
            self._loop.call_later(_POLL, lambda: self._poll(times - 1))
        else:
            replies, self._replies = self._replies, []
            for reply in replies:
                self._send(reply)
