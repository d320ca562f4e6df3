"""Bringing ssh's questions, about passwords and host keys, to the front end."""

import contextlib
import json
import os
import socket
import sys
from collections.abc import Callable

from shelltool.layers.detached.sockets import peer_is_us
from shelltool.layers.group import GroupEvent, Question, QuestionWithdrawn
from shelltool.layers.messages import printable
from ttysw.loop import Loop

_LONGEST = 1000  # characters: the far side writes some prompts
_MOST_LINES = 20


class Questions:
    """Listens for the `askpass` helper while ssh connects. `refused` is called if the user cancels."""

    def __init__(
        self,
        loop: Loop,
        report: Callable[[GroupEvent], object],
        remark: Callable[[str], object],
        refused: Callable[[], object],
    ) -> None:
        self.asking = False
        self._loop = loop
        self._report, self._remark, self._refused = report, remark, refused
        self._helper: socket.socket | None = None
        self._address = f"shelltool-askpass-{os.urandom(16).hex()}"
        self._listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET | socket.SOCK_NONBLOCK)
        self._listener.bind("\0" + self._address)
        self._listener.listen()
        loop.add_reader(self._listener.fileno(), self._accept)

    def environment(self) -> dict[str, str]:
        if os.environ.get("SSH_ASKPASS") and os.environ.get("SSH_ASKPASS_REQUIRE") in ("prefer", "force"):
            return {"SSH_ASKPASS_REQUIRE": "force"}  # the user has chosen a helper
        return {
            "SSH_ASKPASS": os.path.join(os.path.dirname(os.path.abspath(__file__)), "askpass"),
            "SSH_ASKPASS_REQUIRE": "force",
            "SHL_ASKPASS_PYTHON": sys.executable,
            "SHL_ASKPASS_SOCKET": self._address,
        }

    def close(self) -> None:
        self._dismiss()
        if self._listener.fileno() >= 0:
            self._loop.remove_reader(self._listener.fileno())
            self._listener.close()

    def _accept(self) -> None:
        try:
            helper, _ = self._listener.accept()
        except OSError:
            return
        if not peer_is_us(helper):
            helper.close()
            return
        self._dismiss()
        self._helper = helper
        self._loop.add_reader(helper.fileno(), lambda: self._read(helper))

    def _read(self, helper: socket.socket) -> None:
        try:
            question = json.loads(helper.recv(1 << 18))
            prompt, style = str(question["prompt"]), question["style"]
        except (OSError, ValueError, LookupError, TypeError):  # usually because the helper has gone
            self._dismiss()
            return
        prompt = "\n".join(map(printable, prompt[:_LONGEST].strip().splitlines()[:_MOST_LINES]))
        if style == "none":  # as in "Confirm user presence for key"
            self._remark(prompt.replace("\n", " "))
        else:
            self.asking = True
            secret = style != "confirm" and "(yes/no" not in prompt
            self._report(Question(prompt, secret, lambda answer: self._answer(helper, answer)))

    def _answer(self, helper: socket.socket, answer: str | None) -> None:
        if helper is not self._helper:
            return
        self.asking = False
        if answer is None:
            self._refused()  # first, or ssh would try an empty password
        else:
            with contextlib.suppress(OSError):
                helper.send(answer.encode(errors="surrogateescape") + b"\n", socket.MSG_NOSIGNAL)
        self._dismiss()

    def _dismiss(self) -> None:
        if helper := self._helper:
            self._helper = None
            self._loop.remove_reader(helper.fileno())
            helper.close()
        if self.asking:
            self.asking = False
            self._report(QuestionWithdrawn())
