"""What the documented members, events and signals do, as far as a signature does not show it."""

import asyncio
import copy
import dataclasses
import errno
import logging

import pyte
import pytest
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtWidgets import QApplication

import ttysw
from shelltool.layers import sxt
from ttysw import child, events, ttyswrc
from ttysw.loop import SelectorLoop
from ttysw.palette import SCHEMES
from ttysw.pty_channel import PtyChannel
from ttysw.qt import BoldStyle, Settings, SpawnError, TerminalWidget
from ttysw.qt.loop import QtLoop

SETTINGS = {
    "font": None,
    "line_spacing": 0,
    "margin": 2,
    "scheme": None,
    "bold_style": BoldStyle.FONT,
    "inverse_style": "enable",
    "underline_style": "enable",
    "cursor_shape": "block",
    "cursor_blinks": False,
    "text_blinks": True,
    "scrollbar": False,
    "audible_bell": True,
    "visible_bell": True,
    "middle_button": "paste",
    "confirm_paste": True,
    "eight_bit_meta": False,
}


@pytest.mark.parametrize(
    ("output", "kind", "fields"),
    [
        (b"\x1b[6n", "Reply", {"data": b"\x1b[1;1R"}),
        (b"\a", "Bell", {}),
        (b"\x1b]lbuild\x1b\\", "TitleChanged", {"text": "build"}),
        (b"\x1b]Lbuild\x1b\\", "IconLabelChanged", {"text": "build"}),
        (b"\x1b]7;file:///usr\a", "DirectoryChanged", {"path": "/usr"}),
        (b"\x1b]52;p;aGk=\a", "ClipboardWrite", {"text": "hi", "primary": True}),
        (b"\x1b[>1h", "OptionChanged", {"option": 1, "on": True}),
        (b"\x1b[3;10;20t", "MoveWindow", {"top": 10, "left": 20}),
        (b"\x1b[4;160;320t", "ResizeWindow", {"height": 160, "width": 320}),
        (b"\x1b[8;9;30t", "ResizeText", {"lines": 9, "columns": 30}),
        (b"\x1b[2t", "WindowCommand", {"action": events.WindowAction.ICONIFY}),
        (b"\x1b]Imail.icon\x1b\\", "SetIcon", {"path": "mail.icon"}),
    ],
)
def test_events(output, kind, fields):
    [event] = ttysw.Emulator().feed(output)
    assert event == getattr(events, kind)(**fields)
    assert {name: getattr(event, name) for name in fields} == fields
    assert isinstance(event, events.WindowRequest) == any(
        word in kind for word in ("Window", "Resize", "Set")
    )


def test_the_emulators_screen():
    emulator = ttysw.Emulator(4, 2, term="xterm-256color", history=5)
    screen = emulator.screen
    emulator.feed(b"wrapped\r\nlast")
    assert isinstance(screen, ttysw.Screen) and isinstance(screen, pyte.Screen)
    assert (screen.text().split(), screen.history_limit) == (["wrapped", "last"], 5)
    assert (screen.lines, screen.columns, screen.margins, screen.alternate) == (2, 4, None, False)
    screen.clear_history()
    assert screen.text().split() == ["ped", "last"]
    emulator.feed(b"\x1b[?1049h")
    assert screen.alternate


@pytest.mark.parametrize("mistake", [{"columns": 0}, {"term": "wy60"}])
def test_a_bad_size_or_name(mistake):
    with pytest.raises(ValueError):
        ttysw.Emulator(**mistake)


def test_a_policy_refuses():
    policy = ttysw.Policy(allow_window_ops=False, allow_clipboard=False)
    assert ttysw.Emulator(policy=policy).feed(b"\x1b[2t\x1b]52;c;aGk=\a") == []


@pytest.mark.parametrize("stream", [ttysw.Stream, pyte.Stream])
@pytest.mark.parametrize(
    ("method", "output", "calls"),
    [
        ("write_process_input", "\x1b[5n", [("\x1b[0n",)]),
        ("bell", "\a", [()]),
        ("set_title", "\x1b]2;build\a", [("build",)]),
        ("draw", "x", [("x",)]),
        ("linefeed", "\n", [()]),
    ],
)
def test_a_subclass_of_screen_is_called(stream, method, output, calls):
    heard = []
    subclass = type("Subclass", (ttysw.Screen,), {method: lambda self, *arguments: heard.append(arguments)})
    stream(subclass(10, 2)).feed(output)
    assert heard == calls


def test_live_views_and_copies_of_a_screen():
    screen = ttysw.Screen(3, 1)
    buffer, cursor, stream = screen.buffer, screen.cursor, ttysw.ByteStream(screen)
    stream.use_utf8 = False
    stream.feed(b"\xe9")
    before = copy.deepcopy(screen)
    buffer[0][2] = pyte.screens.Char("z")
    assert (buffer[0][0].data, cursor.x, screen.display, before.display) == ("é", 1, ["é z"], ["é  "])


def test_settings():
    settings = Settings()
    assert {name: getattr(settings, name) for name in SETTINGS} == SETTINGS
    assert "," in settings.delimiters and "_" not in settings.delimiters
    assert len({BoldStyle.FONT, *map(BoldStyle, range(9))}) == 10
    with pytest.raises(dataclasses.FrozenInstanceError):
        settings.margin = 3


@pytest.fixture
def widget(qtbot):
    widget = TerminalWidget(term="xterm-256color", columns=20, lines=3)
    qtbot.addWidget(widget)
    return widget


@pytest.mark.parametrize(
    "changes",
    [
        {"scheme": SCHEMES["dark"], "bold_style": BoldStyle(8), "middle_button": "adjust"},
        {"scheme": SCHEMES["light"], "inverse_style": "disable", "cursor_shape": "bar", "delimiters": " "},
        {"scheme": SCHEMES["openlook"], "underline_style": "same_as_bold", "cursor_shape": "underline"},
    ],
)
def test_applying_settings(widget, changes):
    wanted = dataclasses.replace(widget.settings, ttyswrc=ttyswrc.load(), **changes)
    widget.apply_settings(wanted)
    assert widget.settings == wanted


def test_the_widgets_output_and_input(qtbot, widget):
    heard = []
    for name in ("title_changed", "directory_changed", "window_requested", "data_sent"):
        getattr(widget, name).connect(heard.append)
    widget.bell.connect(lambda: heard.append("bell"))
    with qtbot.waitSignal(widget.screen_changed):
        widget.feed(b"one  \r\ntwo\x1b]2;build\a\x1b]7;file:///usr\a\a\x1b[8;9;30t")
    widget.send("é\r")
    widget.send(b"\xff")
    widget.paste("text")
    assert heard == ["build", "/usr", "bell", events.ResizeText(9, 30), "é\r".encode(), b"\xff", b"text"]
    assert (widget.rows(), widget.text().split()) == (["one", "two", ""], ["one", "two"])
    assert isinstance(widget.channel.screen, ttysw.Screen) and widget.channel.screen.title == "build"


def test_the_widgets_selection(qtbot, widget):
    widget.feed(b"chosen")
    with qtbot.waitSignal(widget.selection_changed):
        widget.select_all()
    widget.copy()
    assert widget.selected_text().strip() == QApplication.clipboard().text().strip() == "chosen"
    widget.clear_selection()
    assert widget.selected_text() == ""


def test_the_widgets_size(qtbot, widget):
    widget.show()
    with qtbot.waitSignal(widget.resized, check_params_cb=lambda *size: size == (7, 50)):
        widget.resize(widget.size_for(7, 50))
    assert widget.grid_for(widget.size()) == (7, 50)
    height = widget.cell_size.height()
    assert widget.zoom == 0
    with qtbot.waitSignal(widget.cell_size_changed):
        widget.zoom = 16
    assert widget.cell_size.height() > height


def test_the_widgets_menu_and_host_keys(qtbot, widget):
    assert widget.host_keys == []
    widget.host_keys = [QKeySequence("F5")]
    with qtbot.waitSignal(widget.menu_created) as created:
        middle = widget.rect().center()
        QApplication.sendEvent(widget, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, middle, middle))
    [menu] = created.args
    assert menu.actions()
    menu.close()


def test_the_widgets_program(qtbot, widget):
    with pytest.raises(child.SpawnError):
        widget.start(["no-such-program"])
    widget.start(["/bin/sh", "-c", "echo $$ $WORD $TERM; read line; kill $$"], env={"WORD": "a"})
    with pytest.raises(SpawnError):
        widget.start(["true"])
    expected = f"{widget.channel.pid} a xterm-256color"
    qtbot.waitUntil(lambda: expected in widget.text())
    with qtbot.waitSignal(widget.exited) as exited:
        widget.send("\r")
    assert exited.args == [143]


def test_sxt_channels(caplog):
    loop = SelectorLoop()
    group = sxt.ChannelGroup(loop)
    control = group.open(0, exclusive=True)
    control.link(3)
    supplied = PtyChannel(loop, ttysw.Emulator(20, 3))
    one = group.open(1, channel=supplied)
    assert (group.controlling, group.count, control.exclusive) == (0, 3, True)
    assert (one.number, one.device, one.exclusive, one.loblk, one.channel) == (1, "", False, False, supplied)
    with caplog.at_level(logging.INFO, "shelltool.sxt"):
        one.trace()
        control.switch(1)
    assert {record.name for record in caplog.records} == {"shelltool.sxt"}
    group.type(b"typed\x1a")
    one.write(b"printed")
    assert (one.read(), group.controlling, one.channel.screen.display[0].rstrip()) == (b"typed", 0, "printed")
    assert not any(control.status())
    with pytest.raises(TimeoutError):
        control.wait_for(1, timeout=0)
    for number, refused in [
        (errno.ENXIO, lambda: group.open(8)),
        (errno.EBUSY, lambda: group.open(0)),
        (errno.EPERM, lambda: one.switch(0)),
        (errno.EINVAL, lambda: control.switch(2)),
        (errno.EINVAL, lambda: control.unblock(0)),
        (errno.EBADF, lambda: (group.close(), one.read())),
    ]:
        with pytest.raises(OSError) as raised:
            refused()
        assert raised.value.errno == number


@pytest.mark.parametrize("kind", ["selectors", "qt", "asyncio"])
def test_sxt_runs_a_program_on_each_kind_of_loop(qtbot, kind):
    loop = {"selectors": SelectorLoop, "qt": QtLoop, "asyncio": asyncio.new_event_loop}[kind]()
    group = sxt.ChannelGroup(loop)
    group.open(0).link(2)
    tty = group.open(1)
    tty.start(["sh", "-c", "echo hello; exit 3"])

    def ended():
        if kind == "selectors":
            loop.run_once(0)
        elif kind == "asyncio":
            loop.run_until_complete(asyncio.sleep(0))
        return (tty.channel.exit_status, tty.channel.screen.text().split()) == (3, ["hello"])

    qtbot.waitUntil(ended)
    group.close()
    if kind == "asyncio":
        loop.close()
