import json
import subprocess
import sys

import pytest


def replay(*arguments, data=b""):
    return subprocess.run([sys.executable, "-m", "ttysw", *arguments], input=data, capture_output=True)


def test_prints_the_screen():
    assert replay("--size", "2x5", "-", data="héllo!".encode()).stdout.decode() == "héllo\n!\n"


def test_json(tmp_path):
    (tmp_path / "recording").write_bytes(b"hello\x1b[18t")
    done = replay("--term", "xterm-256color", "--size", "2x5", "--json", tmp_path / "recording")
    assert json.loads(done.stdout) == {"screen": ["hello", ""], "cursor": [0, 4], "reply": "\x1b[8;2;5t"}


def test_replies_are_joined_up_to_a_megabyte():
    query, answer = b"\x1b]4;1;?\a", "\x1b]4;1;rgb:1212/3434/5656\a"
    done = replay("--term", "xterm", "--json", "-", data=b"\x1b]4;1;#123456\a" + query * 45_000)
    reply = json.loads(done.stdout)["reply"]
    assert reply.startswith(answer * 2)
    assert abs(len(reply) - 2**20) < len(answer)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing"], "missing: No such file"),
        (["--size", "big", "-"], "ROWSxCOLS"),
        (["--size", "0x5000", "-"], "from 1 to 999"),
        (["--term", "wy60", "-"], "unknown terminal type"),
    ],
)
def test_one_line_for_bad_input(arguments, cause):
    done = replay(*arguments)
    assert done.returncode != 0
    [line] = done.stderr.decode().splitlines()
    assert cause in line


@pytest.mark.parametrize(
    ("option", "rows"),
    [([], ["b", "c", "bar"]), (["--no-exact-sun"], ["b", "c", "bar"]), (["--exact-sun"], ["a", "b", "car"])],
)
def test_a_scrolling_region_is_taken_unless_exactness_is_asked_for(option, rows):
    done = replay("--size", "3x9", *option, "-", data=b"\x1b[3Hbar\x1b[0;2r\x1b[Ha\r\nb\r\nc")
    assert done.stdout.decode().splitlines() == rows


def test_the_other_allowances_need_the_option():
    assert replay("--size", "3x2", "-", data=b"ab\r\nc").stdout == b"ab\n\nc\n"
