"""What a client is sent of a flood."""

from types import SimpleNamespace

from shelltool.layers.detached import output_stream
from shelltool.layers.detached.protocol import Kind
from shelltool.layers.group import Layer
from ttysw.emulator import Emulator
from ttysw.pty.channel import Channel


def test_a_flood_beside_the_current_layer_brings_its_screen_and_later_its_history(loop, until, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 100.0)
    monkeypatch.setattr(output_stream, "time", clock)
    mirror = Emulator(term="xterm")
    handlers = {Kind.SNAPSHOT: mirror.restore, Kind.OUTPUT: mirror.feed}
    connection = SimpleNamespace(queued=0, send=lambda kind, _, body: handlers.get(kind, len)(body))
    layer = Layer(1, "one", Channel(loop, Emulator(term="xterm")), visible=True)
    screen = layer.channel.terminal
    stream = output_stream.OutputStream(loop, connection)
    stream.add(layer, 1)
    clock.monotonic = lambda: 101.0
    flood = b"".join(b"%d\r\n" % n for n in range(100_000))
    layer.channel.receive(flood)
    stream.output(layer, flood)
    until(lambda: mirror.terminal.reader.rows() == screen.reader.rows())
    assert mirror.terminal.first_line == screen.top_line
    clock.monotonic = lambda: 102.0
    until(lambda: mirror.terminal.reader.text() == screen.reader.text())
