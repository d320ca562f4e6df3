"""OSC 9, 777 and 99. Each line of the input is one sequence, whose kind its first byte chooses."""

import re
import sys

import atheris

with atheris.instrument_imports(include=["ttysw.vt.controls.notifications", "ttysw.vt.notifications"]):
    from ttysw import Emulator
    from ttysw.events import Notification, Reply
    from ttysw.vt.notifications import MAX_BODY, MAX_DRAFT, MAX_TITLE

STARTS = [
    *(b"9;", b"9;4;", b"777;notify;", b"99;", b"99;;", b"99;e=1;", b"99;e=1:d=0;", b"99;p=body:d=0:e=1;"),
    *(b"99;p=?:i=", b"99;p=close:i=", b"99;d=0:", b"99;p=body:"),
]


def one_input(data):
    whole, copied = Emulator(4, 2), Emulator(4, 2)
    for line in filter(None, re.sub(rb"[\x07\x18\x1a\x1b]", b"", data).split(b"\n")[:8]):
        sequence = b"\x1b]" + STARTS[line[0] % len(STARTS)] + line[1:] + b"\x1b\\"
        events = whole.feed(sequence)
        assert copied.feed(sequence) == events
        copied.restore(whole.snapshot())
        assert all(len(text) <= MAX_DRAFT for text in whole.terminal.notification_draft.values())
        for event in events:
            if isinstance(event, Reply):
                assert re.fullmatch(rb"\x1b\]99;i=[\w+.-]+:p=\?;[ -~]+\x1b\\", event.data)
            elif isinstance(event, Notification):
                assert len(event.title) <= MAX_TITLE and len(event.body) <= MAX_BODY
                assert not re.search(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", event.title + event.body + event.id)


if __name__ == "__main__":
    atheris.Setup(sys.argv, one_input)
    atheris.Fuzz()
