"""Right-to-left text on a real terminal."""

import pytest

from tests.shelltool.layers.text.output.fake_terminal import LINES, FakeTerminal
from tests.shelltool.layers.text.output.test_renderer import rendering
from tests.shelltool.layers.text.splits.test_compositor import Splits
from tests.ttysw.view.test_row_order import shown


def picture(screen):
    return [shown(screen, screen.top_line + y) for y in range(LINES)]


@pytest.mark.parametrize("passing", [False, True])
def test_paragraphs_keep_their_settings_and_the_terminal_gets_its_own_back(passing):
    terminal = FakeTerminal()
    renderer, source, channel = rendering(terminal)
    outer = terminal.emulator.terminal
    channel.receive("אב\r\n\x1b[2 kאב!\r\n".encode())
    renderer.enter(source, clear=True)
    renderer.draw()
    if passing:
        renderer.start_passing(terminal.write)
    for output in ("גד\r\n", "\x1b[0 k\x1b[8lאב", "\x1b[1;3Hx\x1b[4;3H"):
        renderer.flush()
        channel.receive(output.encode())
        renderer.draw()
        renderer.flush()
        assert picture(outer) == picture(channel.terminal)
    renderer.leave()
    renderer.flush()
    assert outer.buffers.direction == 0


def test_text_stays_in_its_own_split():
    splits = Splits()
    outer = splits.terminal.emulator.terminal
    splits.print(one="אבג\r\x1b[?1000;1006h", two="דה")
    splits.until(lambda: (shown(outer, outer.top_line + 1), outer.cursor.x) == ("גבא     │הד", 2))
    splits.mouse(b"\x1b[<0;1;2M")
    assert splits.sent["one"] == b"\x1b[<0;3;1M"
    splits.compositor.close()
    assert outer.buffers.direction == 0
