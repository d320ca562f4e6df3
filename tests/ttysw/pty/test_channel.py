"""Channels, with real programs on real ptys."""

import os
import resource
import signal
import sys
from collections import Counter
from contextlib import suppress

import pytest

from tests.ttysw.transcript import SUN, rows, terminal
from ttysw import child, events
from ttysw.child import SpawnError, wait_for_hangups
from ttysw.loop import SelectorLoop
from ttysw.pty import channel as channel_module
from ttysw.pty.channel import Channel
from ttysw.pty_channel import MOST_UNREAD_REPLIES, PtyChannel
from ttysw.system.processes import session_members
from ttysw.vt import modes

PATIENCE = 30


@pytest.fixture
def channel():
    channel = PtyChannel(SelectorLoop(), terminal(columns=60, lines=6, term=SUN, history=100_000))
    yield channel
    channel.close()
    wait_for_hangups()


def until(channel, condition):
    channel.loop.run_until(condition, PATIENCE)


def until_shown(channel, text):
    until(channel, lambda: text in channel.screen.text())


def run(channel, script, **options):
    channel.start(["sh", "-c", script], **options)
    until(channel, lambda: channel.exit_status is not None)
    return channel.screen.text().strip()


def test_the_last_output_comes_before_the_exit(channel):
    heard = []
    channel.subscribe(heard.append)
    assert run(channel, "seq 30000; exit 7").split() == [str(number + 1) for number in range(30000)]
    assert heard[-1] == events.Exited(7)


def test_a_signal_gives_a_shells_status(channel):
    run(channel, "kill -TERM $$")
    assert channel.exit_status == 128 + signal.SIGTERM


def test_a_job_left_behind_does_not_delay_the_exit(channel):
    assert run(channel, "trap '' HUP; exec 3<&0; cat <&3 2>&- & echo done") == "done"


def test_the_program_gets_a_clean_start(channel):
    shown = run(channel, "echo $0 $TERM $LINES; stty size; grep SigIgn /proc/$$/status; ls /proc/$$/fd")
    words = shown.split()
    ignored = int(words.pop(5), 16)
    assert words == ["sh", "sun-cmd", "6", "60", "SigIgn:", "0", "1", "2"]
    assert [number for number in signal.valid_signals() if ignored >> (number - 1) & 1] == []


def test_our_terminfo_comes_first_and_hides_nothing(channel):
    assert run(channel, "tput colors; tput -T xterm-256color colors").split() == ["256", "256"]


def test_terminfo_without_a_home(channel, monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", "/proc/nowhere")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    assert run(channel, "tput colors") == "256"


def test_a_login_shell(channel):
    assert run(channel, "echo $0", login=True).endswith("-sh")


def test_jsh_as_a_login_shell(channel, private_home):
    (private_home / ".profile").write_text("echo read the profile")
    channel.start([os.path.join(os.path.dirname(sys.executable), "jsh")], login=True)
    until_shown(channel, "read the profile")


def test_a_script_without_an_interpreter_line(channel, tmp_path):
    (tmp_path / "script").write_text("echo ran $1")
    (tmp_path / "script").chmod(0o755)
    channel.start(["./script", "it"], cwd=tmp_path)
    until_shown(channel, "ran it")


@pytest.mark.parametrize(
    ("argv", "options", "cause"),
    [
        (["no-such-thing"], {}, "no such program"),
        (["/etc/passwd"], {}, "permission denied"),
        (["/usr"], {}, "it is a directory"),
        (["sh"], {"cwd": "/no/where"}, "/no/where: No such file"),
        (["sh"], {"env": {"ODD": "\ud800"}}, "the value of ODD is not valid Unicode"),
        (["sh"], {"env": {"ODD": "a\0b"}}, "the value of ODD contains a NUL"),
        (["sh", "\0"], {}, "an argument contains a NUL"),
    ],
)
def test_a_program_that_cannot_start(channel, argv, options, cause):
    def open_files():
        files = Counter()
        for fd in os.listdir("/proc/self/fd"):
            with suppress(FileNotFoundError):
                files[os.readlink(f"/proc/self/fd/{fd}")] += 1
        return files

    before = open_files()
    with pytest.raises(SpawnError, match=cause) as raised:
        channel.start(argv, **options)
    # Earlier tests' descriptors may close meanwhile, as those of Qt's idle threads do.
    assert open_files() <= before, raised.value


def test_text_that_the_locale_cannot_encode_arrives_as_utf8(channel, monkeypatch):
    fsencode = os.fsencode
    monkeypatch.setattr(
        os, "fsencode", lambda text: text.encode("ascii") if text in ("naïve", "é") else fsencode(text)
    )
    assert run(channel, "echo $A $B", env={**os.environ, "A": "naïve", "B": "é"}) == "naïve é"


def test_the_pty_is_the_controlling_terminal(channel):
    assert run(channel, "tty >/dev/tty") == channel.tty_name


def test_a_script_whose_interpreter_is_missing(channel, tmp_path):
    script = tmp_path / "script"
    script.write_text("#!/no/where\n")
    script.chmod(0o755)
    with pytest.raises(SpawnError, match="interpreter"):
        channel.start([str(script)])


def test_no_descriptor_is_left(channel):
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (3, limits[1]))
    try:
        with pytest.raises(SpawnError, match=r"^cannot run sh: too many open files$"):
            channel.start(["sh"])
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)


def test_a_program_starts_at_its_size_with_no_signal(channel, monkeypatch):
    set_up = child._before_exec

    def keep_sigwinch_pending(*arguments):
        set_up(*arguments)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGWINCH])

    monkeypatch.setattr(child, "_before_exec", keep_sigwinch_pending)
    program = """
import fcntl, signal, struct, termios
input()
print(struct.unpack("4H", fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8))), len(signal.sigpending()))
"""
    channel.start([sys.executable, "-c", program])
    channel.send(b"\r")
    until(channel, lambda: channel.exit_status == 0)
    assert channel.screen.text().strip() == "(6, 60, 480, 96) 0"


def test_resizing_reaches_the_program(channel):
    channel.start(["sh", "-c", "read line; stty size"])
    channel.resize(9, 33)
    channel.send(b"\r")
    until_shown(channel, "9 33")


def test_closing_ends_the_session_even_if_its_leader_ignores_the_hang_up(channel):
    channel.start(["sh", "-mc", "sleep 100 & trap '' HUP; echo ready; exec sleep 100"])
    until_shown(channel, "ready")
    channel.close()
    wait_for_hangups()
    assert not os.path.exists(f"/proc/{channel.pid}")
    until(
        channel, lambda: not any(os.path.exists(f"/proc/{pid}/cwd") for pid in session_members(channel.pid))
    )


def test_a_large_paste_is_queued_and_arrives_whole(channel):
    channel.start(["sh", "-c", "stty raw -echo; echo ready; head -c 3000000 | wc -c"])
    until_shown(channel, "ready")
    channel.send(b"x" * 3_000_000)
    until_shown(channel, "3000000")


def test_an_interrupt_does_not_wait_behind_a_paste(channel):
    channel.start(["sh", "-c", "stty -icanon -echo; echo ready; exec sleep 100"])
    until_shown(channel, "ready")
    channel.send(b"x" * 3_000_000)
    channel.send(b"\x03")
    until(channel, lambda: channel.exit_status == 128 + signal.SIGINT)


def test_unread_replies_are_bounded(channel):
    flood = r"import sys, tty, time; tty.setraw(0); print('\033[5n' * 100000 + 'sent'); time.sleep(100)"
    channel.start([sys.executable, "-c", flood])
    until_shown(channel, "sent")
    assert 0 < channel.unsent <= 4 * MOST_UNREAD_REPLIES


def test_page_mode_stops_at_each_screenful_and_loses_nothing(channel):
    channel.set_option(modes.PAGE_MODE, True)
    channel.start(["seq", "40"])
    pages = []
    while until(channel, lambda: channel.page_stopped or channel.exit_status == 0) or channel.page_stopped:
        pages.append(rows(channel.emulator))
        channel.continue_output()
    assert pages[:2] == ["2|3|4|5|6|7", "8|9|10|11|12|13"]
    assert channel.screen.text().split() == [str(number + 1) for number in range(40)]


def test_page_mode_leaves_a_raw_tty_alone(channel):
    channel.set_option(modes.PAGE_MODE, True)
    channel.start(["sh", "-c", "stty -icanon; seq 40; sleep 100"])
    until_shown(channel, "40")


@pytest.mark.parametrize(
    "shell", [["bash", "--norc"], [os.path.join(os.path.dirname(sys.executable), "jsh")]]
)
def test_page_mode_goes_on_when_the_shell_is_back_at_its_line_editor(channel, shell, tmp_path):
    channel.set_option(modes.PAGE_MODE, True)
    channel.start(shell, env={"PS1": "ready ", "HOME": str(tmp_path), "PATH": os.defpath})
    until_shown(channel, "ready")
    channel.hold("test")
    channel.send(f"seq 40; touch {tmp_path}/done\r".encode())
    until(channel, lambda: (tmp_path / "done").exists() and not channel.tty_modes().canonical)
    channel.release("test")
    until(channel, lambda: channel.page_stopped)
    channel.continue_output()
    until(channel, lambda: channel.page_stopped)
    assert "40" not in rows(channel.emulator).split("|")


def test_an_interrupt_ends_the_paging(channel):
    channel.set_option(modes.PAGE_MODE, True)
    channel.start(["yes"])
    until(channel, lambda: channel.page_stopped)
    channel.send(b"\x03")
    until(channel, lambda: channel.exit_status == 128 + signal.SIGINT)


@pytest.mark.parametrize("term", [SUN, "xterm"])
def test_page_mode_counts_wraps(term):
    channel = Channel(SelectorLoop(), terminal(columns=4, lines=2, term=term))
    channel.set_option(modes.PAGE_MODE, True)
    channel.receive(b"x" * 100)
    assert channel.page_stopped
    while channel.page_stopped:
        channel.send(b" ")
    assert channel.screen.text().strip() == "x" * 100


def test_output_waits_for_the_window():
    written, asked = [], []
    channel = Channel(SelectorLoop(), terminal(term=SUN), written.append)
    channel.window_handler = lambda request, done: asked.append(done)
    channel.receive(b"\x1b[8;20;61t\x1b[18t")
    assert not written
    channel.resize(20, 61)
    asked.pop()()
    until(channel, lambda: written == [b"\x1b[8;20;61t"])


def test_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(channel_module, "WINDOW_PATIENCE", 0)
    written = []
    channel = Channel(SelectorLoop(), terminal(term=SUN), written.append)
    channel.window_handler = lambda request, done: None
    channel.receive(b"\x1b[8;20;61t\x1b[18t")
    until(channel, lambda: written == [b"\x1b[8;4;10t"])


@pytest.mark.parametrize(("count", "heard"), [(3, ["0", "1", "2"]), (100, ["99"])])
def test_of_a_flood_of_titles_only_the_last_is_announced(channel, count, heard):
    seen = []
    channel.subscribe(seen.append)
    channel.receive(b"\x1b]1;icon\a" + b"".join(b"\x1b]2;%d\a" % n for n in range(count)))
    assert seen[:-1] == [events.IconLabelChanged("icon"), *map(events.TitleChanged, heard)]
