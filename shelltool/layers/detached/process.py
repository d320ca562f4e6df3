"""The life of a group's process: starting or taking over, being saved and upgraded, and ending."""

import contextlib
import os
import signal
import socket
import time
from collections.abc import Callable
from typing import IO

from shelltool.layers.detached import handover, upgrade
from shelltool.layers.detached.listener import Listener
from shelltool.layers.detached.server import Server
from shelltool.layers.detached.sockets import CHECK_INTERVAL, CHECK_SIGNAL, PATIENCE
from shelltool.layers.detached.upgrade import Installation, Trial
from shelltool.layers.group import Done, Launch, LayerError, Result
from shelltool.layers.messages import describe, printable
from shelltool.layers.saved.keeper import Keeper
from shelltool.signals import signals_as_events
from ttysw.child import wait_for_hangups
from ttysw.loop import SelectorLoop


def serve(name: str, listener: int, state: int | None = None) -> None:
    process = ServerProcess(SelectorLoop(), name)
    if state is not None:
        with open(state, "rb") as file:
            process.take_over(file, trial=False)
    process.run(socket.socket(fileno=listener))


class ServerProcess:
    def __init__(self, loop: SelectorLoop, name: str) -> None:
        self._loop = loop
        self._name = name
        self._server = Server(loop, name)
        self._server.persistence = self
        self._keeper = Keeper(self._server.group, name, self._server.send_notice)
        self._trial: Trial | None = None
        self._checked = time.monotonic()

    def take_over(self, state: IO[bytes], *, trial: bool) -> None:
        header = handover.read_header(state)
        self._server.take_over_from(header.part("process"), PATIENCE)
        handover.read_layers(state, header, self._server.group, self._keeper, trial=trial)
        self._server.update_keyboard_owner()

    def run(self, listening: socket.socket) -> None:
        loop, server = self._loop, self._server
        self._listener = Listener(loop, self._name, listening, server.accept)
        os.chdir("/")  # so as not to keep a file system busy
        with signals_as_events(loop, upgrade.SIGNALS, self._on_signal):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, upgrade.SIGNALS)
            with contextlib.closing(self._listener):
                self._turn(0)  # whoever started us has connected already
                while not server.finished:
                    self._turn(None)
                # While we have the socket, no new group of this name can be saving itself.
                self._keeper.finish(has_quit=False)
            if self._trial:
                self._trial.cancel()
        server.close()
        wait_for_hangups()

    def _turn(self, timeout: float | None) -> None:
        try:
            self._loop.run_once(timeout)
            # There is no timer, so that an idle group sleeps. A client that misses the socket sends a signal.
            if time.monotonic() - self._checked > CHECK_INTERVAL and not self._server.finished:
                self._check_files()
        except Exception as fault:  # the layers matter more than whatever went wrong
            self._server.send_notice(describe(fault))

    def _check_files(self) -> None:
        self._checked = time.monotonic()
        self._listener.check()
        self._server.agent.repair()

    def _on_signal(self, number: int) -> None:
        if number == CHECK_SIGNAL:
            self._check_files()
            return
        try:
            self._keeper.shut_down()
        finally:
            self._server.group.close()

    # For the commands, and for a client that attaches

    @property
    def unrestored(self) -> str:
        return self._keeper.unrestored.summary() if self._keeper.unrestored else ""

    @property
    def problem(self) -> str:
        return self._keeper.problem

    def keep(self, choice: str | None) -> Result:
        if choice:
            self._keeper.set_keep(choice)
            return Result()
        return Result(False, self.problem) if self.problem else Result(text=self._keeper.keep)

    def restore(self, launch: Launch) -> Result:
        for problem in self._keeper.restore(launch, has_terminal=bool(self._server.viewers)):
            self._server.send_notice(problem)
        return Result(resumed=True)

    def forget(self) -> None:
        self._keeper.finish(has_quit=True)

    def upgrade(self, launch: Launch, done: Done) -> Callable[[], None]:
        if self._trial:
            raise LayerError("an upgrade is under way already")
        installation = Installation(*launch.installation)

        def tried(version: str, problem: str) -> None:
            self._trial = None
            if version:
                self._replace(installation, version, done)
            else:
                done(Result(False, self._refusal(problem)))

        def cancel() -> None:
            if self._trial is trial:
                self._trial = None
                trial.cancel()

        try:
            with upgrade.state_file() as state:
                self._write_state(state)
                trial = self._trial = Trial(self._loop, installation, self._name, state, tried)
        except OSError as error:
            raise LayerError(self._refusal(f"{error.filename or 'its state'}: {describe(error)}")) from error
        return cancel

    def _refusal(self, problem: str) -> str:
        return printable(f"{self._name} runs on as it was, because the installed shelltool failed: {problem}")

    def _write_state(self, state: IO[bytes]) -> list[int]:
        return handover.write(state, self._server.group, self._keeper, self._server.hand_over())

    def _replace(self, installation: Installation, version: str, done: Done) -> None:
        """The layers ran on during the trial, so their state is written afresh."""
        if self._server.group.ended:
            done(Result(False, f"{self._name}: the group has ended"))
            return
        wait_for_hangups()  # the new code would not know of them
        self._keeper.pause()
        answer: Done | None = done
        try:
            with upgrade.state_file() as state:
                ptys = self._write_state(state)
                answer = None
                # Whatever the client asks next waits at the listening socket, for the new code.
                done(Result(text=f"upgraded to shelltool {version}"))
                self._server.dismiss_clients()
                upgrade.execute(installation, self._name, self._listener.fileno(), state.fileno(), ptys)
        except Exception as fault:
            self._keeper.note_change()
            if answer:
                answer(Result(False, self._refusal(describe(fault))))
            else:
                self._server.expect_clients(PATIENCE, self._refusal(describe(fault)))
