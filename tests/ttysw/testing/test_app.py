import json
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from ttysw import events, testing
from ttysw.system.processes import read_stat
from ttysw.testing import SpawnError, recording, replay

PAGE = Path(__file__).parents[3] / "docs/testing.md"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    for name in ("LESS", "LESSOPEN", "TTYSW_UPDATE_SCREENS"):
        monkeypatch.delenv(name, raising=False)


def sh(script, **options):
    return testing.spawn(["sh", "-c", script], timeout=60, **options)


def is_running(pid):
    stat = read_stat(pid)
    return stat is not None and stat.state != "Z"


def received(modes, act):
    """The bytes that a program with these modes gets."""
    with sh(f"stty raw -echo; printf '{modes}one 日本 two ready'; exec cat > got") as app:
        app.wait_for("ready")
        act(app)
        app.send(b"END")
        got = Path("got")
        app.wait_for(lambda: got.exists() and got.read_bytes().endswith(b"END"))
        return got.read_bytes().removesuffix(b"END")


def test_the_manuals_example():
    Path("list").write_text("".join(f"item {n}\n" for n in range(500)))
    example = re.search(r"(?s)```python\n(.*?)```", PAGE.read_text("utf-8"))[1]
    # How far less has drawn is a race if this machine stalls, so the row is waited for.
    example = re.sub(r"assert (app.rows.*)", r"app.wait_for(lambda: \1)", example)
    names = {}
    exec(example.replace("timeout=5", "timeout=60").replace("lines=10", "lines=10, timeout=60"), names)
    assert names["app"].exit_status == 0


def test_neither_qt_nor_pytest_is_imported():
    code = "import sys, ttysw.testing as t; t.spawn(['true']).close(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"PySide6", "pytest"} & set(loaded.split())


def test_defaults_and_reading():
    with sh(r"echo $TERM; stty size; printf '\033]2;name\007\007$ '; exit 3") as app:
        assert app.wait_exit() == 3
    assert app.rows()[:3] == ["xterm-256color", "24 80", "$"]
    assert (app.cursor, app.title) == ((2, 2), "name")
    assert events.Bell() in app.events
    assert app.output.startswith(b"xterm-256color\r\n")
    assert app.wait_for("$ ")
    assert app.find("$ ").row == 2


def test_patterns_wrapped_rows_and_history():
    with sh("echo first; seq 5; echo port=123456789", columns=10, lines=4) as app:
        app.wait_exit()
        assert app.wait_for(re.compile(r"port=(\d+)"))[1] == "123456789"
        assert app.wait_for("first", history=True)
        app.wait_gone("first")
        found = app.find("123456789")
        assert (found.text, found.row, found.column, found.width) == ("123456789", 1, 5, 5)


def test_find_gives_place_and_style():
    with sh(r"printf '日本 ok \033[1;4;31mok'") as app:
        found = app.find("ok", bold=True, underline=True)
        assert (found.row, found.column, found.style.fg) == (0, 8, "red")
        assert [each.column for each in app.find_all("ok")] == [5, 8]
        with pytest.raises(TypeError, match="no 'colour'"):
            app.find("ok", colour="red")


def test_a_failed_wait_shows_the_screen_and_leaves_a_recording():
    with pytest.raises(AssertionError, match=r"(?s)for 'absent'.*is running.*│héllo") as failure:  # noqa: SIM117
        with sh("echo héllo; cat") as app:
            app.wait_for("héllo")
            app.resize(lines=5, columns=20)
            app.type("x")
            app.wait_for(lambda: app.rows()[1] == "x")
            app.wait_for("absent", timeout=0)
    path = failure.value.__notes__[0].partition("asciinema play ")[2]
    assert replay(path).rows() == ["héllo", "x", "", "", ""]
    assert ["i", "x"] in [json.loads(line)[1:] for line in Path(path).read_bytes().splitlines()[1:]]


def test_a_wait_ends_with_the_program():
    with sh("exit 7") as app, pytest.raises(AssertionError, match=r"(?s)program ended.*status 7"):
        app.wait_for("absent", timeout=1000)


@pytest.mark.parametrize(
    ("modes", "act", "sent"),
    [
        ("", lambda app: app.press("Up", "PgDown", "Ctrl+C", "alt+x", "A", "+"), b"\x1b[A\x1b[6~\x03\x1bxA+"),
        (r"\033[?1h", lambda app: app.press("Up", "Shift+Tab", "Enter", "Space"), b"\x1bOA\x1b[Z\r "),
        (r"\033[>1u", lambda app: app.press("Escape", "Ctrl+C", "?"), b"\x1b[27u\x1b[99;5u?"),
        (r"\033[>10u", lambda app: app.type("a"), b"\x1b[97u\x1b[97;1:3u"),
        ("", lambda app: app.paste("a\nb"), b"a\rb"),
        (r"\033[?2004h", lambda app: app.paste("a"), b"\x1b[200~a\x1b[201~"),
        (r"\033[?1000;1006h", lambda app: app.find("two").click(), b"\x1b[<0;11;1M\x1b[<0;11;1m"),
        (r"\033[?1000h", lambda app: app.mouse.scroll(-1), b"\x1b[M`!!"),
        (r"\033[?1049h", lambda app: app.mouse.scroll(1), b"\x1b[B" * 3),
        (
            r"\033[?1002;1006h",
            lambda app: app.mouse.drag((0, 0), (1, 2)),
            b"\x1b[<0;1;1M\x1b[<32;3;2M\x1b[<0;3;2m",
        ),
        (r"\033[?1004h", lambda app: app.focus(False), b"\x1b[O"),
        (r"\033[6n", lambda app: None, b"\x1b[1;1R"),
    ],
)
def test_input_follows_the_modes(modes, act, sent):
    assert received(modes, act) == sent


def test_mistakes_are_named():
    with pytest.raises(SpawnError, match="no such program"):
        testing.spawn(["no-such-program"])
    with pytest.raises(TypeError, match="list of words"):
        testing.spawn("less list")
    with sh("cat") as app:
        with pytest.raises(ValueError, match="did you mean 'Escape'"):
            app.press("Escpae")
        with pytest.raises(ValueError, match="outside 24 lines"):
            app.mouse.click(24, 0)
        app.timeout = 0
        with pytest.raises(AssertionError, match="to ask for the mouse"):
            app.mouse.click(0, 0)
    with pytest.raises(ValueError, match="has been closed"):
        app.type("x")
    Path("bad.cast").write_text('{"version": 2, "width": 5, "height": 5}\n[1]\n')
    with pytest.raises(ValueError, match=r"bad\.cast:2: "):
        replay("bad.cast")


def test_signals():
    with testing.spawn(["cat"], timeout=60) as app:
        app.send_signal(signal.SIGTERM)
        assert app.wait_exit() == 128 + signal.SIGTERM


DAEMON = "(setsid sh -c 'echo $$ > daemon; exec sleep 100' &); until [ -s daemon ]; do sleep 0.01; done"


@pytest.mark.parametrize("ending", ["wait", "exit"])
def test_nothing_is_left_behind(ending):
    with sh(f"trap '' HUP TERM; sleep 100 & {DAEMON}; echo $$ $! $(cat daemon) up; {ending}") as app:
        pids = [int(pid) for pid in app.wait_for(re.compile(r"(\d+) (\d+) (\d+) up")).groups()]
        descriptors = [f"/proc/self/fd/{fd}" for fd in os.listdir("/proc/self/fd")]
        assert all(map(is_running, pids[1:]))
        pty = app._channel.tty_name.rpartition("/")[2]
    assert not any(map(is_running, pids))
    assert read_stat(app.pid) is None
    for path in filter(os.path.exists, descriptors):
        assert f"tty-index:\t{pty}\n" not in Path(path.replace("/fd/", "/fdinfo/")).read_text()


def test_daemons_can_be_kept():
    with sh(DAEMON, keep_daemons=True) as app:
        app.wait_exit()
    pid = int(Path("daemon").read_text())
    assert is_running(pid)
    os.kill(pid, signal.SIGKILL)


def test_threads():
    def talk(number):
        with sh("read line; echo got $line.") as app:
            app.type(f"{number}\r")
            return int(app.wait_for(re.compile(r"got (\d+)\."))[1]), app.wait_exit()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(talk, range(8))) == [(number, 0) for number in range(8)]


def test_a_recording_is_bounded_and_joins_split_characters(monkeypatch):
    monkeypatch.setattr(recording, "MOST_BYTES", 300)
    cast = recording.Recording(80, 24, "xterm", "")
    for kind, data in [("o", b"old"), ("r", b"5x1"), ("o", b"\xc3"), ("o", b"\xa9")]:
        cast.add(kind, data)
    cast.save("cast")
    assert replay("cast").rows() == ["é"]
