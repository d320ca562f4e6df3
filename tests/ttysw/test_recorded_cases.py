"""Screens recorded from the original shelltool and from xterm 379."""

import json
import unicodedata
from pathlib import Path

import pytest

from tests.ttysw.transcript import SUN, XTERM, answer, terminal

# xterm's replies were not recorded. These cases hold queries, and its others must get no reply.
ANSWERED_BUT_NOT_RECORDED = {
    "private-sgr-ignored",
    "dcs-not-printed",
    "keyboard-protocol-not-restore",
    "rec-tmux-splits",
    "rec-vim-edit-scroll",
    "rec-vim-quit-restores",
}


def cases():
    for name, term in (("sun-cmd", SUN), ("xterm", XTERM)):
        for line in (Path(__file__).parent / "cases" / f"{name}.jsonl").read_text("utf-8").splitlines():
            case = json.loads(line)
            # We honour the parameter of CSI J and CSI K, which the original ignores.
            if not case["name"].startswith("sunonly-erase"):
                yield pytest.param(term, case, id=f"{name}-{case['name']}")


def comparable(rows):
    return [unicodedata.normalize("NFC", row).rstrip() for row in rows]


@pytest.mark.parametrize("chunk", [1, 1 << 20])
@pytest.mark.parametrize(("term", "case"), list(cases()))
def test_recording(term, case, chunk):
    data = bytes.fromhex(case["input_hex"]) if "input_hex" in case else case["input"].encode()
    emulator = terminal(columns=case["cols"], lines=case["rows"], term=term)
    reply = "".join(answer(emulator, data[at : at + chunk]) for at in range(0, len(data), chunk))
    screen = emulator.screen
    assert comparable(screen.display) == comparable(case["screen"])
    assert [screen.cursor.y, min(screen.cursor.x, screen.columns - 1)] == case["cursor"]
    if case["name"] in ANSWERED_BUT_NOT_RECORDED:
        assert reply.startswith("\x1b")
    else:
        assert reply == case.get("reply", "")
