"""Rows of cells, as text for a terminal."""

from shelltool.layers.text.output.rows import label_cells, labelled, text_rows
from shelltool.layers.text.terminal.capabilities import Capabilities


def test_a_label_is_wrapped_with_its_line():
    capabilities = Capabilities("xterm")
    capabilities.encoding = "utf-8"
    rows, encode = text_rows("abc日本defgh\nx", 8, capabilities)
    shown = [encode(row) for row, _ in labelled(rows, label_cells("é"), 8)]
    assert shown == ["[é] abc", "日本defg", "h", "[é] x"]
