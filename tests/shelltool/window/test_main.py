"""The installed commands, as processes."""

import os
import re
import resource
import signal
import subprocess
import sys

import pytest

from tests.shelltool.window.x_server import BIN, is_running, wait_for, x_server


def run(*arguments, command=(BIN / "shelltool",), **variables):
    environment = {name: value for name, value in (os.environ | variables).items() if value is not None}
    done = subprocess.run([*command, *arguments], env=environment, capture_output=True, text=True, timeout=60)
    return done.returncode, done.stdout, done.stderr


def test_help_and_version_need_no_display():
    status, text, errors = run("--help", command=[BIN / "cmdtool"], QT_QPA_PLATFORM=None)
    assert (status, text.split()[:2], errors) == (0, ["usage:", "cmdtool"], "")
    status, text, _ = run(
        "--version", command=[sys.executable, "-m", "shelltool.window"], QT_QPA_PLATFORM=None
    )
    assert status == 0
    assert re.match(r"shelltool [\d.]+ \(core: (compiled|interpreted)", text)


@pytest.mark.parametrize(
    ("arguments", "variables", "status", "message"),
    [
        (["-Wz"], {}, 2, "unknown option '-Wz'"),
        (["-Ww", "wide"], {"QT_QPA_PLATFORM": None}, 2, "-Ww is 'wide'"),
        ([], {"QT_QPA_PLATFORM": None}, 1, "no display"),
        (["-display", "nonsense"], {}, 1, "cannot open display nonsense"),
        ([], {"QT_QPA_PLATFORM": "nonesuch"}, 1, "no platform named nonesuch"),
        (["no-such-program"], {}, 127, "no-such-program"),
    ],
)
def test_failures_are_one_line(arguments, variables, status, message):
    result = run(*arguments, **variables)
    assert result[:2] == (status, "")
    assert re.fullmatch(f"shelltool: .*{message}.*\n", result[2])


@pytest.mark.parametrize("library", ["libxcb-cursor.so.0", "libEGL.so.1"])
def test_a_broken_library_is_named(bare, tmp_path, library):
    (tmp_path / library).touch()
    status, _, errors = run(DISPLAY=bare.display, QT_QPA_PLATFORM=None, LD_LIBRARY_PATH=str(tmp_path))
    assert status == 1
    assert re.fullmatch(f"shelltool: .*{library}.*\n", errors)


def test_no_home_no_shell_no_directory_and_no_standard_input(tmp_path):
    script = 'mkdir "$1" && cd "$1" && rmdir "$1" && exec "$0" -I "exit 7" <&- >&-'
    command = ["sh", "-c", script, BIN / "shelltool", tmp_path / "gone"]
    status, _, errors = run(command=command, HOME=None, SHELL=None, XDG_CACHE_HOME=str(tmp_path))
    assert status == 7
    assert re.fullmatch("shelltool: HOME .*\nshelltool: SHELL .*\nshelltool: .*directory.*\n", errors)


def test_typing_into_the_installed_command(managed, start):
    tool = start(managed, relay=False, DESKTOP_STARTUP_ID="launch")
    tool.focus()
    assert tool.property("_NET_WM_NAME") == '"shelltool - /bin/sh"'
    tool.xdotool("type", "--delay", "1", "echo $((6*7)) $(stty size) > seen; env > env; exit 3\n")
    assert tool.process.wait(30) == 3
    assert (tool.folder / "seen").read_text() == "42 35 80\n"
    environment = (tool.folder / "env").read_text()
    assert "TERM=sun-cmd\n" in environment
    assert not re.search("^(QT_QPA|QT_XCB|RESOURCE_NAME|DESKTOP_STARTUP_ID)", environment, re.MULTILINE)
    assert tool.errors() == []


def test_closing_asks_and_then_hangs_up(managed, start):
    tool = start(managed)
    tool.ask("")
    tool.focus()
    tool.xdotool("key", "alt+F4")
    wait_for(lambda: tool.xdotool("getactivewindow", "getwindowname") == "Close Window\n")
    assert is_running(tool.child)
    tool.xdotool("key", "Tab", "space")  # Return would cancel
    assert tool.process.wait(30) == 0
    wait_for(lambda: not is_running(tool.child))
    assert tool.errors() == []


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_hangs_up(bare, start, number):
    tool = start(bare)
    tool.ask("")
    tool.process.send_signal(number)
    assert tool.process.wait(30) == 128 + number
    wait_for(lambda: not is_running(tool.child))
    assert tool.errors() == []


def test_the_servers_resources_and_the_servers_death(tmp_path, start):
    with x_server(tmp_path, window_manager=False) as desktop:
        desktop.run(
            "xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "*Rows:\t9\n"
        )
        tool = start(desktop, tool="cmdtool")
        assert tool.ask("\x1b[18t\x1b[>4k") == "\x1b[8;9;80t\x1b[>4h"
    assert tool.process.wait(30) == 1
    wait_for(lambda: not is_running(tool.child))
    assert tool.errors() == ["cmdtool: the connection to the display was lost"]


def test_a_browser_gets_none_of_the_variables_that_were_set_for_qt(bare, start, tmp_path):
    browser = tmp_path / "xdg-open"
    browser.write_text('#!/bin/sh\nenv > "$0.new" && mv "$0.new" "$0.env"\n')
    browser.chmod(0o755)
    tool = start(bare, PATH=f"{tmp_path}:{os.environ['PATH']}", RESOURCE_NAME="mine")
    tool.focus()
    tool.ask("http://localhost/")
    tool.xdotool("mousemove", "--window", tool.id, 20, 8, "keydown", "ctrl", "click", 1, "keyup", "ctrl")
    wait_for((tmp_path / "xdg-open.env").exists, "the browser")
    found = re.findall("^(?:QT_QPA|QT_XCB|RESOURCE_NAME).*", (tmp_path / "xdg-open.env").read_text(), re.M)
    assert found == ["RESOURCE_NAME=mine"]
    assert tool.property("WM_CLASS") == '"shelltool", "Shelltool"'


def test_with_no_descriptor_left_the_window_says_so_and_carries_on(managed, start):
    tool = start(managed)
    tool.focus()
    tool.ask("")
    pid = tool.process.pid
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    # Descriptors above the pty's come and go, but those below it stay in use.
    pty = next(fd for fd in range(100) if os.path.realpath(f"/proc/{pid}/fd/{fd}").endswith("ptmx"))
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (pty, limits[1]))
    tool.xdotool("key", "ctrl+shift+t", "ctrl+shift+q", "a")
    assert tool.received(b"a") == "a"
    assert tool.errors() and all("too many open files" in line.lower() for line in tool.errors())
    assert not any("internal error" in line for line in tool.errors())
    resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
    assert tool.ask("\x1b[8;10;30t\x1b[18t") == "\x1b[8;10;30t"


def test_losing_a_wayland_display_gives_the_same_status():
    script = """
from PySide6.QtCore import qWarning
from shelltool.window import application, messages
from shelltool.window.config import options
application.create(options.parse("shelltool", []), messages.Reporter("shelltool"))
qWarning("The Wayland connection broke. Did the Wayland compositor die?")
"""
    status, _, errors = run(command=[sys.executable, "-c", script])
    assert (status, errors) == (1, "shelltool: the connection to the display was lost\n")


def test_relative_base_directories_leave_no_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    relative = dict.fromkeys(("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"), "here")
    assert run("sh", "-c", 'test "$XDG_CACHE_HOME" = here', **relative)[0] == 0
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "value"), [([], "0;15"), (["-rv"], "15;0"), (["-bg", "#002b36"], "15;0")]
)
def test_programs_are_told_the_background(arguments, value):
    assert run(*arguments, "sh", "-c", f'test "$COLORFGBG" = "{value}"', COLORFGBG="7;4")[0] == 0


def test_as_x_terminal_emulator(tmp_path):
    (tmp_path / "x-terminal-emulator").symlink_to(BIN / "shelltool")
    arguments = ["-T", "a b", "-geometry", "60x20+0+0", "-e", "sh", "-c", 'test "$(stty size)" = "20 60"']
    assert run(*arguments, command=[tmp_path / "x-terminal-emulator"]) == (0, "", "")


@pytest.mark.parametrize(("option", "mode"), [("+rv", "light"), ("-rv", "dark")])
def test_emacs_picks_colours_for_the_background(option, mode):
    check = f"(kill-emacs (if (eq (frame-parameter nil 'background-mode) '{mode}) 0 9))"
    assert run(option, "emacs", "-nw", "-Q", "--eval", check)[0] == 0


def test_a_groups_first_program_is_told_the_windows_colours(tmp_path):
    script = r"""stty -echo; printf '\033]11;?\007'; read -r -d $'\a' answer; echo "$answer" > "$0"; read"""
    answer = tmp_path / "answer"
    command = [BIN / "shelltool", "-rv", "-group", "dark", "bash", "-c", script, answer]
    environment = os.environ | {"XDG_RUNTIME_DIR": str(tmp_path), "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment) as window:
        try:
            wait_for(lambda: answer.exists() and answer.read_text())
        finally:
            subprocess.run([BIN / "shl", "-g", "dark", "-c", "quit"], env=environment, timeout=60)
            window.kill()
    assert answer.read_text() == "\x1b]11;rgb:0000/0000/0000\n"
