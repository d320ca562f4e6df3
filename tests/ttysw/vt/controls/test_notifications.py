import pytest

from ttysw import Emulator
from ttysw.events import Notification, Reply


def osc(*texts):
    return "".join(f"\x1b]{text}\x1b\\" for text in texts).encode()


@pytest.mark.parametrize("term", ["sun-cmd", "xterm"])
@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["9;done; 3 left"], Notification("", "done; 3 left")),
        (["9;42 tests passed"], Notification("", "42 tests passed")),
        (["777;notify;make;a;b"], Notification("make", "a;b")),
        (["99;;Hello\u202e"], Notification("Hello")),
        (["99;i=a:d=0:u=2;He", "99;i=a:d=0;y", "99;i=a:p=body;x"], Notification("Hey", "x", "a", 2)),
        (["99;e=1:d=0;w6", "99;e=1;kbIQ=="], Notification("é!")),
        (["99;e=1:d=0;ww==", "99;e=1;qQ"], Notification("é")),
        (["99;d=0;t", "99;p=icon:e=1;AAAA"], Notification("t")),
        (["99;i=a:d=0;lost", "99;i=b;t"], Notification("t", id="b")),
        (["99;i=$(x):a=report,-focus;t"], Notification("t", focus=False, report_click=True)),
        (["99;o=invisible:c=1;t"], Notification("t", when="invisible", report_close=True)),
        (["99;i=a:p=close;"], Notification("", id="a")),
        (["99;d=0;" + "x" * 2000] * 9 + ["99;;"], Notification("x" * 256)),
        (["9;9;/tmp", "9;4;1;5", "9;4;7", "9;", "777;other;a", "99;no payload"], None),
    ],
)
def test_notifications_survive_a_snapshot_between_chunks(term, texts, expected):
    emulator, events = Emulator(term=term), []
    for text in texts:
        events += emulator.feed(osc(text))
        emulator.restore(emulator.snapshot())
    assert events == ([expected] if expected else [])


def test_a_query_repeats_only_a_harmless_id():
    good, bad = Emulator().feed(osc("99;i=a:p=?", "99;i=rm -r:p=?;"))
    assert good.data.startswith(b"\x1b]99;i=a:p=?;a=focus")
    assert bad == Reply(good.data.replace(b"i=a", b"i=0"))


def test_progress():
    emulator = Emulator()
    for sent, progress in [
        (osc("9;4;1;40"), ("running", 40)),
        (osc("9;4;4"), ("paused", 40)),
        (osc("9;4;2;900"), ("failed", 100)),
        (osc("9;4;3;5"), ("busy", None)),
        (osc("9;4;0;0"), ("", None)),
        (osc("9;4;1;1") + b"\x1bc", ("", None)),
    ]:
        emulator.feed(sent)
        emulator.restore(emulator.snapshot())
        assert emulator.terminal.progress == progress
