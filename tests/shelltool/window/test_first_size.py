"""A program starts at its true size, in pixels too, because correcting that would send it a SIGWINCH."""

import struct

import pytest

from ttysw.pty_channel import PtyChannel


@pytest.mark.parametrize("tool", ["shelltool", "cmdtool"])
def test_every_layer_starts_at_the_size_that_it_keeps(open_tool, monkeypatch, tool):
    sizes, start = [], PtyChannel.start

    def noting_the_size(channel, *arguments, **options):
        sizes.append(struct.unpack("4H", channel._window_size()))
        start(channel, *arguments, **options)

    monkeypatch.setattr(PtyChannel, "start", noting_the_size)
    window = open_tool("-Ww", "40", "-Wh", "10", "-scale", "extra_large", "cat", tool=tool)
    cell = window.panes.current.terminal.cell_size
    window.group.create(argv=["cat"])
    assert sizes == [(10, 40, 40 * cell.width(), 10 * cell.height())] * 2
