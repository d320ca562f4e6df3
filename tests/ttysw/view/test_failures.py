import pytest

from ttysw.buffer.cells import PROMPT
from ttysw.emulator import Emulator
from ttysw.events import CommandEnded
from ttysw.view.failures import failed_rows


def command(output, status):
    return f"\x1b]133;A\a$ x\r\n\x1b]133;C\a{output}\x1b]133;D;{status}\a".encode()


def test_a_failure_is_marked_from_its_prompt_to_its_end():
    emulator = Emulator(10, 4)
    emulator.feed(command("a\r\n", 0) + command("b\r\n" * 5, 1) + command("", 0) + command("", 2))
    screen = emulator.terminal
    assert failed_rows(screen, 0) == [3, 2]  # its end is below the view
    assert failed_rows(screen, screen.top_line) == [2, 0]
    screen.resize(4, 2)
    assert failed_rows(screen, screen.top_line) == [2, 1]


@pytest.mark.parametrize("status", ["", "x", "-1", "9" * 5000, "²"])
def test_an_unreadable_status_is_no_failure(status):
    emulator = Emulator(10, 4)
    assert not [event for event in emulator.feed(command("", status)) if isinstance(event, CommandEnded)]
    assert failed_rows(emulator.terminal, 0) == []


def test_a_prompt_that_was_drawn_again_after_clearing_is_marked():
    emulator = Emulator(10, 4)
    emulator.feed(b"\x1b]133;A\a$ \x1b[H\x1b[2J$ x\r\n\x1b]133;C\a")
    assert emulator.terminal.reader.line_flags(emulator.terminal.top_line) & PROMPT
