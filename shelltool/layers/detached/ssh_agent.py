"""The SSH_AUTH_SOCK of a group's layers: a symbolic link that follows the clients' ssh agents."""

import contextlib
import os
import socket

from shelltool.layers.detached.paths import directory_path, temporary_path
from shelltool.layers.detached.protocol import Fields
from shelltool.layers.detached.sockets import Directory
from shelltool.layers.group import LayerError

VARIABLE = "SSH_AUTH_SOCK"
_LONGEST_ADDRESS = 107  # bytes
_MOST_AGENTS = 16
_MOST_LINKS = 40  # in a chain, as for the kernel


class AgentLink:
    def __init__(self) -> None:
        self._path = ""  # chosen when a layer first needs it, and fixed from then on
        self._agents: list[str] = []  # the best first

    def prefer(self, agent: str) -> None:
        if self._agents[:1] != [agent] and self._is_usable(agent):
            self._agents = [agent, *(other for other in self._agents if other != agent)][:_MOST_AGENTS]
            self.update()

    def environment(self, env: dict[str, str]) -> dict[str, str]:
        """For a new layer. One whose creator has no agent gets none, so that its profile may start one."""
        agent = env.get(VARIABLE, "")
        if not self._is_usable(agent):
            return env
        if agent not in self._agents:
            self._agents = [*self._agents[: _MOST_AGENTS - 1], agent]
        self._path = self._path or _choose_path()
        return {**env, VARIABLE: self._path} if self.update() else env

    def update(self) -> bool:
        """Point the link at the best agent that answers. False if there can be no link."""
        agents = list(filter(self._is_usable, self._agents))
        if not self._path or not agents:
            return False
        target = next(filter(_answers, agents), agents[0])
        try:
            with Directory(os.path.dirname(self._path)) as directory:
                directory.link(os.path.basename(self._path), target)
        except (LayerError, OSError):
            return False
        return True

    def repair(self) -> None:
        """An agent may end after its client has, and /tmp may be cleaned."""
        if not os.path.exists(self._path):
            self.update()

    def hand_over(self) -> dict[str, object]:
        return {"path": self._path, "agents": self._agents}

    def take_over_from(self, fields: Fields) -> None:
        self._path, self._agents = fields.text("path"), fields.texts("agents")

    def close(self) -> None:
        with contextlib.suppress(OSError):
            os.unlink(self._path)
        self._path = ""  # or the clients that leave next would make it again

    def _is_usable(self, agent: str) -> bool:
        """A client that runs in a layer has this link for its agent, or another group's link to it."""
        if not os.path.isabs(agent):
            return False
        for _ in range(_MOST_LINKS):
            if agent == self._path:
                return False
            try:
                agent = os.path.join(os.path.dirname(agent), os.readlink(agent))
            except OSError:
                return True
            except ValueError:
                break
        return False


def _choose_path() -> str:
    """Outside the runtime directory if possible, as the next login may not bring that back."""
    for folder in (temporary_path(), directory_path()):
        path = os.path.join(folder, f".agent-{os.getpid()}")
        if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
            with contextlib.suppress(LayerError), Directory(folder):
                return path
    return ""


def _answers(agent: str) -> bool:
    try:
        with socket.socket(socket.AF_UNIX, socket.SOCK_STREAM | socket.SOCK_NONBLOCK) as probe:
            probe.connect(agent)
    except OSError as error:
        return isinstance(error, BlockingIOError)  # it is there, but busy
    return True
