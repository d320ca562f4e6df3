"""What counts towards the limit on a flood of window operations."""

from unittest.mock import Mock

import pytest
from PySide6.QtCore import QSize

from shelltool.window.desktop.operations import Operations
from ttysw.events import ResizeText, WindowAction, WindowCommand


@pytest.fixture
def frame():
    """That of an open window of 25 lines by 80 columns, in which a cell is one pixel."""
    frame = Mock()
    frame.native.scale = 1
    frame.native.widget.size.return_value = QSize(80, 25)
    frame.native.widget.isMinimized.return_value = False
    frame.largest_size.return_value = QSize(200, 100)
    return frame


@pytest.fixture
def operations(frame):
    area = Mock()
    area.size_for = lambda lines, columns: QSize(columns, lines)
    area.grid_for = lambda size: (size.height(), size.width())
    operations = Operations(frame, Mock(), area, Mock(), Mock())
    operations.begin()
    return operations


def sizes_asked(frame):
    return [call.args[0] for call in frame.resize.call_args_list]


def test_requests_that_change_nothing_do_not_hold_back_a_real_one(frame, operations):
    done = Mock()
    for _ in range(1000):
        operations.handle(ResizeText(25, 80), done)
        operations.handle(WindowCommand(WindowAction.OPEN), done)
    operations.handle(ResizeText(27, 80), done)
    assert done.call_count == 2000
    assert sizes_asked(frame) == [QSize(80, 27)]
    frame.set_iconic.assert_not_called()


def test_the_present_size_is_asked_for_while_another_is_on_its_way(frame, operations):
    operations.handle(ResizeText(27, 80), Mock())
    operations.handle(ResizeText(25, 80), Mock())
    assert sizes_asked(frame) == [QSize(80, 27), QSize(80, 25)]
