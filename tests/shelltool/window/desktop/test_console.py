"""The machine's own console is never touched: the ioctl has a stand-in, and every path is a private one."""

import errno
import os

import pytest

from shelltool.window.desktop import console, console_lines
from tests.shelltool.window.helpers import see
from tests.shelltool.window.x_server import is_running
from ttysw.loop import SelectorLoop


@pytest.fixture(autouse=True)
def private_sources(tmp_path, monkeypatch):
    def refuse(fd):
        raise PermissionError(errno.EPERM, os.strerror(errno.EPERM))

    monkeypatch.setattr(console, "redirect_console", refuse)
    for name in ("CONSOLE", "XCONSOLE", "KERNEL_LOG"):
        monkeypatch.setattr(console, name, str(tmp_path / name))
    monkeypatch.setattr(console, "JOURNAL_FILES", (str(tmp_path / "journal"),))
    monkeypatch.setattr(console, "POLL_SECONDS", 0.005)
    monkeypatch.setattr(console, "LINE_SECONDS", 0.005)


class Watcher:
    def __init__(self):
        self.loop = SelectorLoop()
        self.shown = bytearray()
        self.busy = False
        self.console = console.Console(self.loop, self.shown.extend, lambda: self.busy)

    def expect(self, ending):
        self.loop.run_until(lambda: self.shown.endswith(ending), 30)


@pytest.fixture
def watcher():
    watcher = Watcher()
    yield watcher
    watcher.console.close()


def append(path, data):
    with open(path, "ab") as file:
        file.write(data)


def test_redirection_is_used_and_undone(watcher, tmp_path, monkeypatch):
    targets = []
    monkeypatch.setattr(
        console, "redirect_console", lambda fd: targets.append(os.readlink(f"/proc/self/fd/{fd}"))
    )
    (tmp_path / "CONSOLE").touch()
    watcher.console.start(None)
    terminal = os.open(targets[0], os.O_WRONLY | os.O_NOCTTY)
    os.write(terminal, b"disk full\n")
    os.close(terminal)
    watcher.expect(b"disk full\r\n")
    watcher.console.close()
    assert targets[1:] == [str(tmp_path / "CONSOLE")]


@pytest.fixture
def write_to_console(tmp_path, monkeypatch):
    """Lets the redirection succeed, and writes where it leads."""
    targets = []
    monkeypatch.setattr(console, "redirect_console", lambda fd: targets.append(fd))
    monkeypatch.setattr(console_lines, "COPY_SECONDS", 3600)
    return lambda data: os.write(targets[0], data)


def test_programs_and_the_kernel_both_show_and_no_line_twice(
    watcher, tmp_path, write_to_console, monkeypatch
):
    monkeypatch.setattr(console, "LINE_SECONDS", 3600)
    kernel = tmp_path / "KERNEL_LOG"
    kernel.touch()
    watcher.console.start(None)
    append(kernel, b"3,2,1500000,-;caf\\xc3\\xa9 \\x1b[21tis down\n")
    watcher.expect(b"down\r\n")
    write_to_console(b"Mar  3 10:00:00 host kernel: [    1.500000] caf")
    watcher.loop.run_once(0)
    write_to_console("é is down\r\ninit: stopping\n".encode())
    watcher.expect(b"stopping\r\n")
    append(kernel, b"30,3,2000000,-;init: stopping\n3,4,2500000,-;last\n")
    watcher.expect(b"last\r\n")
    assert watcher.shown.decode().splitlines() == [
        "[    1.500000] café is down",
        "init: stopping",
        "[    2.500000] last",
    ]


def test_a_message_does_not_run_into_an_unfinished_line(watcher, tmp_path, write_to_console):
    (tmp_path / "KERNEL_LOG").touch()
    watcher.console.start(None)
    write_to_console(b"Checking")
    watcher.expect(b"Checking")
    append(tmp_path / "KERNEL_LOG", b"3,2,1500000,-;oops\n")
    watcher.expect(b"oops\r\n")
    assert watcher.shown == b"Checking\r\n[    1.500000] oops\r\n"


def test_the_journal_stands_in_for_the_kernel_log(watcher, tmp_path, write_to_console, monkeypatch):
    (tmp_path / "journal").touch()
    monkeypatch.setattr(console, "JOURNAL_COMMAND", ("echo", "journalctl"))
    watcher.console.start(None)
    watcher.expect(b"journalctl --dmesg\r\n")


def test_a_message_that_recurs_is_no_copy():
    now = 0
    recent = console_lines.RecentLines(lambda: now)
    assert [recent.is_copy(source, "link down\n") for source in "aabbb"] == [False, False, True, True, False]
    now = 60
    recent.keep()
    assert recent.is_copy("a", "2024-03-03T10:00:00+00:00 host kernel: link down\n")
    now = 120
    assert not recent.is_copy("c", "link down\n")


def test_xconsole_comes_next_and_outlives_its_writers(watcher, tmp_path):
    os.mkfifo(tmp_path / "XCONSOLE")
    (tmp_path / "KERNEL_LOG").touch()
    watcher.console.start(None)
    for message in (b"one", b"two"):
        append(tmp_path / "XCONSOLE", message)
        watcher.expect(message)
        watcher.loop.run_once(0)
    assert watcher.shown == b"onetwo"


def test_the_kernel_log_from_now_on(watcher, tmp_path):
    append(tmp_path / "KERNEL_LOG", b"6,1,0,-;booting\n")
    watcher.console.start(None)
    append(tmp_path / "KERNEL_LOG", b"3,2,1500000,-;sda: error; retrying\n DEVICE=b8:0\n")
    watcher.expect(b"\n")
    assert watcher.shown == b"[    1.500000] sda: error; retrying\r\n"


def test_the_journal_comes_last_and_its_reader_is_ended(watcher, tmp_path, monkeypatch):
    (tmp_path / "journal").touch()
    monkeypatch.setattr(console, "JOURNAL_COMMAND", ("sh", "-c", "echo $$; exec sleep 100"))
    watcher.console.start(None)
    watcher.expect(b"\n")
    watcher.console.close()
    assert not is_running(int(watcher.shown))


def test_with_no_source_the_permissions_are_named(watcher):
    watcher.console.start(None)
    for permission in (b"CAP_SYS_ADMIN", b"group adm", b"CAP_SYSLOG", b"systemd-journal"):
        assert permission in watcher.shown


def test_a_file_is_followed_through_truncation_and_rotation(watcher, tmp_path):
    log = tmp_path / "log"
    log.write_text("old news\n")
    watcher.console.start(str(log))
    append(log, b"grown ")
    watcher.expect(b"grown ")
    log.write_text("cut ")
    watcher.expect(b"cut ")
    log.rename(tmp_path / "log.1")
    log.write_text("rotated")
    watcher.expect(b"rotated")
    assert watcher.shown == b"grown cut rotated"


def test_messages_are_only_text_and_wait_their_turn(watcher, tmp_path):
    log = tmp_path / "log"
    log.touch()
    watcher.console.start(str(log))
    watcher.busy = True
    append(log, b"\x1b[21t\x1b]ltitle\x07 \xc3\xa9\r\n")
    watcher.loop.run_once(0)
    assert watcher.shown == b""
    watcher.busy = False
    watcher.expect(b"\n")
    assert watcher.shown.decode() == "]ltitle é\r\n"


@pytest.mark.parametrize("name", ["missing", "."])
def test_a_bad_source_is_named(watcher, tmp_path, name):
    watcher.console.start(str(tmp_path / name))
    watcher.expect(b"directory\r\n")
    assert str(tmp_path).encode() in watcher.shown


def test_the_console_window(qtbot, open_tool, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    window = open_tool("-C", "-xrm", f"term.consoleSource: {tmp_path}/fifo", "cat")
    append(tmp_path / "fifo", b"NFS server not responding\n")
    see(qtbot, window.group.current, "NFS server not responding")
    assert (window.windowTitle(), window.windowIconText()) == ("shelltool (CONSOLE) - cat", "Console")
