import pytest

import shelltool
from tests.ttysw.transcript import SUN, XTERM, answer, feed, rows, terminal
from ttysw import Policy, events
from ttysw.emulator import WindowState
from ttysw.events import WindowAction


@pytest.mark.parametrize(
    ("sent", "reply"),
    [
        ("0123456789\x1b[6n", "\x1b[1;10R"),
        ("\x1b[2;4r\x1b[?6h\n\x1b[6n", "\x1b[2;1R"),
        ("\x1b[5n", "\x1b[0n"),
        ("\x1b[>c", "\x1b[>41;379;0c"),
        ("\x1b[?2026$p\x1b[?7$p\x1b[?9999$p\x1b[4$p", "\x1b[?2026;2$y\x1b[?7;1$y\x1b[?9999;0$y\x1b[4;2$y"),
        ("\x1b[?7s\x1b[?7l\x1b[?7r\x1b[?7$p", "\x1b[?7;1$y"),
        ("\x1b[1;4:3;91;48;2;1;2;3m\x1bP$qm\x1b\\", "\x1bP1$r0;1;4:3;91;48:2::1:2:3m\x1b\\"),
        ("\x1b[5 q\x1bP$q q\x1b\\", "\x1bP1$r5 q\x1b\\"),
        ("\x1bP$qrm -rf\x1b\\", "\x1bP0$r\x1b\\"),
        ("\x1bP+q436F;6563686f\x1b\\", "\x1bP1+r436F=323536\x1b\\"),
        ("\x1b[?0m\x1b[?1m\x1b[?2m\x1b[?3m", "\x1b[>0;0m\x1b[>1;2m\x1b[>2;2m"),
        ("\x1b[>4;2m\x1b[>4n\x1b[?4m", "\x1b[>4;0m"),
        ("\x1b[?55n", "\x1b[?50n"),
        ("\x1b[?13$p", "\x1b[?13;2$y"),
        ("\x1b[3 q\x1b[?12$p\x1b[?12h\x1b[2 q\x1b[?12$p", "\x1b[?12;1$y\x1b[?12;2$y"),
        ("\x1b[5 q\x1b[?12l\x1bP$q q\x1b\\\x1b[?12h\x1bP$q q\x1b\\", "\x1bP1$r6 q\x1b\\\x1bP1$r5 q\x1b\\"),
        ("\x1b[2;2H\x1b[?1048s\x1b[H\x1b[?1048r\x1b[6n", "\x1b[2;2R"),
        ("\x1b[9;2t\x1b[18t\x1b[9;3t\x1b[9;0t\x1b[18t", "\x1b[8;67;10t\x1b[8;4;10t"),
        ("\x1b[>q", f"\x1bP>|shelltool({shelltool.__version__})\x1b\\"),
        ("\x1bP+q43 6F\x1b\\\x1bP+qff\x1b\\\x1bP+q\x1b\\", "\x1bP0+r\x1b\\" * 3),
        ("\x1b[>4;2m\x1b[?4m", "\x1b[>4;2m"),
        ("\x1b]11;?\a", "\x1b]11;rgb:ffff/ffff/ffff\a"),
        ("\x1b]4;1;rgb:1/22/333;1;?\x1b\\", "\x1b]4;1;rgb:1111/2222/3333\x1b\\"),
        ("\x1b]4;16;red\a\x1b]104\a\x1b]4;16;?\a", "\x1b]4;16;rgb:0000/0000/0000\a"),
        ("\x1b]52;c;?\a", ""),
        ("a\x1b[1;1;1;1;1;1*y", ""),
    ],
)
def test_xterm_answers(sent, reply):
    assert answer(terminal(), sent) == reply


def test_checksums_when_allowed():
    emulator = terminal("ab", policy=Policy(allow_checksums=True))
    assert answer(emulator, "\x1b[7;1;1;1;1;2*y") == f"\x1bP7!~{0x10000 - 97 - 98:X}\x1b\\"


@pytest.mark.parametrize(
    ("sent", "event"),
    [
        ("\x1b[2t", events.WindowCommand(WindowAction.ICONIFY)),
        ("\x1b[3t", events.WindowCommand(WindowAction.INTERACTIVE_MOVE)),
        ("\x1b[4t", events.WindowCommand(WindowAction.INTERACTIVE_RESIZE)),
        ("\x1b[3;0;20t", events.MoveWindow(0, 20)),
        ("\x1b[3;;20t", events.MoveWindow(None, 20)),
        ("\x1b[4;100t", events.ResizeWindow(100, None)),
        ("\x1b[8;0;61t", events.ResizeText(None, 61)),
        ("\x1b[8;65535;65535t", events.ResizeText(67, 240)),
        ("\x1b]Ia.icon\x1b\\", events.SetIcon("a.icon")),
        ("\x1b]L1;2\x1b\\", events.IconLabelChanged("1;2")),
        ("\x1b]2;a\u0085b\a", events.TitleChanged("ab")),
        ("\x1b]7;file://host/a%20b\a", events.DirectoryChanged("/a b")),
        ("\x1b]52;p;aGk=\a", events.ClipboardWrite("hi", primary=True)),
        ("\x1b]02;a\a", events.TitleChanged("a")),
        ("\a", events.Bell()),
    ],
)
def test_events(sent, event):
    assert feed(terminal(term=SUN), sent) == [event]


@pytest.mark.parametrize("term", [SUN, XTERM])
def test_what_follows_an_operation_sees_its_result(term):
    emulator = terminal(term=term)
    sent = "\x1b[18t\x1b[8;2;4t\x1b[18t\x1b[3;5;9t\x1b[13t\x1b[2t\x1b[11tabcde"
    assert answer(emulator, sent) == "\x1b[8;4;10t\x1b[8;2;4t\x1b[3;5;9t\x1b[2t"
    assert rows(emulator) == "abcd|e"


def test_window_operations_can_be_refused():
    emulator = terminal(term=SUN, policy=Policy(allow_window_ops=False))
    assert feed(emulator, "\x1b[2t\x1b[8;9;9t\x1b]Ifile\x1b\\") == []


@pytest.mark.parametrize("sent", ["\x1b[>1;2;5h\x1b[>1;2;5;6k", "\x1b[>1;>2;>5h\x1b[>1;>2;>5;>6k"])
def test_both_forms_of_an_option_list(sent):
    assert answer(terminal(term=SUN), sent) == "\x1b[>1h\x1b[>2h\x1b[>5h\x1b[>6l"


@pytest.mark.parametrize(
    ("term", "policy", "reply"),
    [
        (SUN, "safe", "\x1b]la id b\x1b\\"),
        (SUN, "exact", "\x1b]la; $(id) b\x1b\\"),
        (SUN, "off", ""),
        (XTERM, "safe", "\x1b]l\x1b\\"),
    ],
)
def test_label_reports(term, policy, reply):
    emulator = terminal(term=term, policy=Policy(report_labels=policy))
    assert answer(emulator, "\x1b]la; $(id)\n b\x1b\\\x1b[21t") == reply


def test_the_users_own_title_is_reported_whole_and_stands_in_for_the_icon_label():
    emulator = terminal(term=SUN)
    emulator.screen.title = "shelltool (CONSOLE)"
    assert answer(emulator, "\x1b[20t") == "\x1b]Lshelltool (CONSOLE)\x1b\\"


def test_title_stack():
    assert terminal("\x1b]0;old\a\x1b[22;0;0t\x1b]0;new\a\x1b[23;0;0t").screen.title == "old"


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("pc;aGk=", [("hi", True), ("hi", False)]),
        ("csp0;aGk=", [("hi", False), ("hi", True)]),
        (";aGk=", [("hi", False)]),
        ("q7;aGk=", []),
        ("c;aGk", [("hi", False)]),
        ("c;aGVs\r\nbG8=", [("hello", False)]),
        ("p;!", [("", True)]),
        ("c;é", [("", False)]),
        ("c;", [("", False)]),
        ("c;?", []),
        ("c", []),
    ],
)
def test_selections(text, written):
    assert feed(terminal(), f"\x1b]52;{text}\a") == [events.ClipboardWrite(*each) for each in written]


def capabilities(emulator, names):
    reply = answer(emulator, f"\x1bP+q{';'.join(name.encode().hex() for name in names.split())}\x1b\\")
    pairs = reply.removeprefix("\x1bP1+r").removesuffix("\x1b\\").split(";")
    return [bytes.fromhex(pair.split("=")[1]).decode() for pair in pairs]


@pytest.mark.parametrize(
    ("sent", "names", "values"),
    [
        ("", "TN name Co RGB", [XTERM, XTERM, "256", "8"]),
        ("", "ku unknown kd", ["\x1b[A"]),
        ("\x1b[?1h", "ku kcuu1", ["\x1bOA", "\x1bOA"]),
        ("", "#4 kUP5 kB kD", ["\x1b[1;2D", "\x1b[1;5A", "\x1b[Z", "\x1b[3~"]),
        ("", "k1 k; F2 kf13 Fr", ["\x1bOP", "\x1b[21~", "\x1b[24~", "\x1b[25~", "\x1b[84~"]),
    ],
)
def test_capabilities(sent, names, values):
    assert capabilities(terminal(sent), names) == values


def test_the_terminals_name_outlasts_a_snapshot():
    emulator = terminal(term=SUN)
    emulator.restore(emulator.snapshot())
    assert capabilities(emulator, "TN") == [SUN]


def test_full_screen_toggles():
    sent = "\x1b[10;2t\x1b[10;2t\x1b[10;3t\x1b[9;4t"
    assert [event.action for event in feed(terminal(), sent)] == [
        WindowAction.FULL_SCREEN,
        WindowAction.RESTORE,
    ]


def test_the_window_and_its_text_are_reported_apart():
    emulator = terminal()
    emulator.window = WindowState(top=-5, left=10, height=70, width=90, text_top=20, text_left=3)
    sent = "\x1b[13t\x1b[13;2t\x1b[14t\x1b[14;2t"
    assert answer(emulator, sent) == "\x1b[3;10;65531t\x1b[3;13;15t\x1b[4;64;80t\x1b[4;70;90t"
