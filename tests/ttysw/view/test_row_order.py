import os
import random
import subprocess
from array import array

import pytest

from ttysw import Emulator
from ttysw.view.row_order import row_order

RTL, LTR, EXPLICIT, IMPLICIT, DETECT = "\x1b[2 k", "\x1b[0 k", "\x1b[8l", "\x1b[8h", "\x1b[?2501h"


def printed(text, columns=10, lines=4):
    emulator = Emulator(columns, lines, term="xterm")
    emulator.feed(text.replace("\n", "\r\n").encode())
    return emulator


def shown(terminal, line=0):
    """A row from left to right, as it is drawn."""
    cells = terminal.reader.line(line).cells
    cells.extend([0] * (terminal.columns - len(cells)))
    if order := row_order(terminal.buffers, line):
        order.arrange(cells, 0, array("q", cells))
    return "".join(map(terminal.reader.cell_text, cells)).rstrip()


@pytest.mark.parametrize(("setting", "option"), [("", "--ltr"), (RTL, "--rtl"), (DETECT, "--wltr")])
def test_the_order_is_fribidis(setting, option):
    rng = random.Random(1)
    samples = ["".join(rng.choices("abאבגدر12٣٤+-$%,.:!  ()[]<«", k=rng.randint(1, 24))) for _ in range(1500)]
    expected = subprocess.run(
        ["fribidi", option, "--nopad", "--nobreak", "--novisual", "--vtol"],
        input="\n".join(samples) + "\n",
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"LC_ALL": "C.UTF-8"},
        check=True,
    ).stdout.splitlines()
    terminal = printed(setting + "\n".join(samples), 30).terminal
    for line, (sample, columns) in enumerate(zip(samples, expected, strict=True)):
        order = row_order(terminal.buffers, line)
        ours = [column for column in (order.columns if order else range(30)) if column < len(sample)]
        assert ours == [int(column) for column in columns.split()], sample


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        pytest.param("a אב (ג) b", ["a (ג) בא b"], id="brackets are mirrored"),
        pytest.param(RTL + "אב 中文!", ["  !中文 בא"], id="a right-to-left paragraph"),
        pytest.param(RTL + "א😀ב", ["      ב😀א"], id="a wide character keeps its halves in order"),
        pytest.param("abcdefghi א 12 34", ["abcdefghi", "34 12 א"], id="a wrapped row"),
        pytest.param("abcdefghiא12 34", ["abcdefghiא", "34 12"], id="the context is the whole paragraph"),
        pytest.param("אב│גד", ["בא│דג"], id="text stays in its pane"),
        pytest.param("אב\tגד", ["בא      דג"], id="and in its tab column"),
        pytest.param("אב!\u200f", ["!\u200fבא"], id="a direction mark"),
        pytest.param(EXPLICIT + "אב", ["אב"], id="explicit"),
        pytest.param(EXPLICIT + RTL + "ab(", ["       )ba"], id="explicit and right to left"),
        pytest.param(RTL + "\x1b[?2500h┌─", ["        ─┐"], id="mirrored boxes"),
        pytest.param(
            f"אב\n{EXPLICIT}אב\n{IMPLICIT}אב", ["בא", "אב", "בא"], id="each paragraph keeps its own"
        ),
        pytest.param(f"אב{EXPLICIT}ג\nאב", ["גבא", "אב"], id="a change in mid-line waits for the next"),
        pytest.param(f"x\ny\x1b[H{EXPLICIT}אב\nאב", ["אב", "אב"], id="rows that are written over"),
        pytest.param(f"{EXPLICIT}\x1b[?1049hאב", ["אב"], id="the alternate screen"),
        pytest.param(f"{EXPLICIT}\x1b[!p\nאב", ["", "בא"], id="soft reset"),
        pytest.param("\x1b#6" + RTL + "אב", ["   בא"], id="double width"),
    ],
)
def test_rows(text, rows):
    terminal = printed(text).terminal
    assert [shown(terminal, line) for line in range(len(rows))] == rows


def test_a_paragraph_keeps_its_direction_in_the_history_and_when_rewrapped():
    terminal = printed(f"{RTL}אבגדה!\n{LTR}" + "x\n" * 6).terminal
    terminal.resize(4, 4)
    assert [shown(terminal, line) for line in range(3)] == ["דגבא", "  !ה", "x"]


def test_the_modes_can_be_queried():
    emulator = printed(EXPLICIT + DETECT)
    replies = emulator.feed(b"\x1b[8$p\x1b[?2501$p\x1b[?2500$p\x1b[?1243$p")
    assert (
        b"".join(reply.data for reply in replies) == b"\x1b[8;2$y\x1b[?2501;1$y\x1b[?2500;2$y\x1b[?1243;1$y"
    )


def test_a_snapshot_has_the_rows_directions_and_the_one_in_force():
    copy = printed("")
    copy.restore(printed(f"{RTL}אב\n{LTR}{EXPLICIT}").snapshot())
    copy.feed("אב\r\n\n\n\nאב".encode())
    assert [shown(copy.terminal, line) for line in (0, 1, 5)] == ["        בא", "אב", "אב"]
