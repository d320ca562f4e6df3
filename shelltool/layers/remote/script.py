"""`shl -g HOST:NAME -c` and `shl --groups HOST`. ssh asks its questions on the terminal by itself."""

import socket
from collections.abc import Callable, Mapping

from shelltool.layers.detached.connection import Connection
from shelltool.layers.detached.protocol import MOST_FROM_AFAR, Kind, Message, ProtocolError
from shelltool.layers.group import LayerError, Result
from shelltool.layers.remote import limits
from shelltool.layers.remote.address import checked_host, split_address
from shelltool.layers.remote.ssh import Ssh
from ttysw.loop import SelectorLoop

Notify = Callable[[str], object]


def run_command(address: str, line: str, notice: Notify) -> Result:
    host, name = split_address(address)
    return _ask(host, {"group": name, "line": line}, notice)


def list_groups(host: str, notice: Notify) -> str:
    result = _ask(checked_host(host.removesuffix(":") if host.count(":") == 1 else host), {}, notice)
    if not result.ok:
        raise LayerError(result.text)
    return result.text


def _ask(host: str, request: Mapping[str, object], notice: Notify) -> Result:
    loop = SelectorLoop()
    results: list[Result] = []
    connections: list[Connection] = []
    notices = limits.NoticeLimit()

    def connected(relay: socket.socket) -> None:
        connections.append(Connection(loop, relay, MOST_FROM_AFAR, handle, lost))
        connections[0].send(Kind.OPEN, 0, request)

    def handle(message: Message) -> None:
        limits.check_size(message)
        fields = message.fields()
        if message.kind is Kind.RESULT:
            results.append(Result(fields.flag("ok"), limits.without_controls(fields.text("text"))))
        elif message.kind is Kind.ENDED:
            results.append(Result(False, f"{host}:{limits.one_line(fields.text('why'))}"))
        elif message.kind is Kind.NOTICE and notices.allows():
            notice(limits.one_line(fields.text("text")))

    def lost(error: ProtocolError | None) -> None:
        why = error or "the connection broke; the command may not have been run"
        results.append(Result(False, f"{host}: {why}"))

    ssh = Ssh(loop, host, connected, lambda failure: results.append(Result(False, failure.text)), notice)
    try:
        loop.run_until(lambda: results)
    finally:
        for connection in connections:
            connection.close()
        ssh.close(gently=True)  # it may be the master of others' connections, or have the echo to restore
    return results[0]
