"""Scrolling mode orders text as tty mode does."""

import pytest

from ttysw.view.row_order import row_order


@pytest.mark.parametrize("setting", ["", "\x1b[2 k", "\x1b[?2501h", "\x1b[8l", "\x1b[8l\x1b[2 k"])
def test_the_order_is_the_terminals(user, setting):
    text = "אבג abc 12 (דה)!"
    user.show(f"{setting}{text}\n")
    order = row_order(user.channel.terminal.buffers, 0)
    expected = [n for n in (order.columns if order else range(len(text))) if n < len(text)]
    document = user.view.document()
    block = document.firstBlock()
    document.documentLayout().blockBoundingRect(block)
    line, start = block.layout().lineAt(0), block.text().index(text)
    lefts = [line.glyphRuns(start + n, 1)[0].positions()[0].x() for n in range(len(text))]
    assert sorted(range(len(text)), key=lefts.__getitem__) == expected
    assert user.text == text + "\n"
