"""A group's listening socket."""

import contextlib
import os
import socket
from collections.abc import Callable

from shelltool.layers.detached.sockets import Directory, peer_is_us
from shelltool.layers.group import LayerError
from ttysw.loop import Loop

_BUSY_PAUSE = 0.2


class Listener:
    def __init__(
        self, loop: Loop, name: str, listener: socket.socket, on_client: Callable[[socket.socket], object]
    ) -> None:
        self._loop = loop
        self._name = name
        self._on_client = on_client
        self._spare = os.open(os.devnull, os.O_RDONLY)
        with Directory() as directory:
            self._listen(listener, directory)

    def fileno(self) -> int:
        return self._socket.fileno()

    def check(self) -> None:
        """Make the socket again where clients now look: logouts and logins change the runtime directory."""
        with contextlib.suppress(LayerError, OSError), Directory() as directory:
            if directory.identity(self._name) is None:
                with directory.locked():
                    listener = directory.listen(self._name)
                if directory.path != self._path:
                    self._remove_name()
                self._stop_listening()
                self._listen(listener, directory)

    def close(self) -> None:
        if self._spare >= 0:
            os.close(self._spare)
        # The name goes first: while we listen, nobody can take it for stale and put another in its place.
        self._remove_name()
        self._stop_listening()

    def _remove_name(self) -> None:
        with contextlib.suppress(LayerError, OSError), Directory(self._path) as directory:
            if directory.identity(self._name) == self._identity:
                directory.remove(self._name)

    def _listen(self, listener: socket.socket, directory: Directory) -> None:
        self._socket = listener
        self._path = directory.path
        self._identity = directory.identity(self._name)
        listener.setblocking(False)
        listener.set_inheritable(False)
        self._watch()

    def _watch(self) -> None:
        self._loop.add_reader(self._socket.fileno(), self._accept)

    def _stop_listening(self) -> None:
        self._loop.remove_reader(self._socket.fileno())
        self._socket.close()

    def _accept(self) -> None:
        if self._spare < 0:
            with contextlib.suppress(OSError):
                self._spare = os.open(os.devnull, os.O_RDONLY)
        try:
            self._accept_one()
        except (BlockingIOError, ConnectionError):
            pass
        except OSError:
            # Out of descriptors. The spare one lets a client in, to delete a layer; others wait their turn.
            self._loop.remove_reader(self._socket.fileno())
            self._loop.call_later(_BUSY_PAUSE, self._watch)
            if self._spare >= 0:
                os.close(self._spare)
                self._spare = -1
                with contextlib.suppress(OSError):
                    self._accept_one()

    def _accept_one(self) -> None:
        peer, _ = self._socket.accept()
        if peer_is_us(peer):
            self._on_client(peer)
        else:
            peer.close()
