from PySide6.QtCore import Qt

from tests.shelltool.window.helpers import until


def test_the_filter_finds_layers_by_name_command_or_directory(qtbot, open_tool, tmp_path):
    window = open_tool("cat")
    group, panel = window.group, window.sidebar.panel
    (tmp_path / "Zebra").mkdir()
    group.create("qlogs", ["sleep", "600"])
    far = group.create("qfar", ["sh", "-c", "cd Zebra; exec sleep 600"])
    until(qtbot, lambda: group.refresh() or (far.directory.endswith("Zebra") and far.command == "sleep"))

    def left(text):
        panel.filter.setText(text)
        return [
            layer.number for row, layer in enumerate(panel.rows.layers) if not panel.rows.isRowHidden(row)
        ]

    assert [left(text) for text in ("QLOG", "sleep", "zebra sleep", "", "nothing")] == [
        [2],
        [2, 3],
        [3],
        [1, 2, 3],
        [],
    ]
    assert panel.rows.selected is None  # so Delete cannot hit a layer that is out of sight
    left("")
    qtbot.keyClicks(panel.rows, "sleep")
    qtbot.keyClick(panel.filter, Qt.Key.Key_Up)
    qtbot.keyClick(panel.filter, Qt.Key.Key_Up)
    qtbot.keyClick(panel.filter, Qt.Key.Key_Return)
    assert (group.current.name, panel.filter.text()) == ("qlogs", "")


def test_tabs_take_the_place_of_the_panel_and_programs_keep_their_size(qtbot, open_tool):
    window = open_tool("-xrm", "term.layerTabs: True", "cat")
    group, first = window.group, window.group.current
    assert window.tabs.bar is None
    second = group.create("a&b", ["cat"])
    bar = window.tabs.bar
    assert not window.sidebar.shown
    assert [bar.tabText(0), bar.tabText(1), bar.currentIndex()] == ["(1) cat", "a&&b cat", 1]
    until(qtbot, lambda: window.panes.y() == bar.height() and second.channel.terminal.lines == 35)
    qtbot.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(0).center())
    assert group.current is first
    group.delete(second)
    until(qtbot, lambda: bar.isHidden() and window.panes.y() == 0 and first.channel.terminal.lines == 35)
