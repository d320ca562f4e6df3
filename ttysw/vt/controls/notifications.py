"""Desktop notifications in the forms of iTerm2, urxvt and kitty, and ConEmu's progress."""

import binascii
import re

from ttysw.events import Notification
from ttysw.vt.notifications import (
    MAX_DRAFT,
    OCCASIONS,
    PROGRESS_STATES,
    Progress,
    checked_id,
    plain_body,
    plain_title,
)
from ttysw.vt.terminal import Terminal

_CONEMU_COMMAND = re.compile(r"(?:[1-9]|1[0-2])(?:;|\Z)")
_PROGRESS = re.compile(r"4(?:;([0-4]?)(?:;([0-9]{0,9}).*)?)?")
_SUPPORTED = "a=focus,report:c=1:o=always,unfocused,invisible:p=title,body,close,?:u=0,1,2"
_LONGEST_METADATA = 4096


def notify_or_set_progress(terminal: Terminal, text: str) -> None:
    if match := _PROGRESS.fullmatch(text):
        state = PROGRESS_STATES[int(match[1] or 0)]
        percent = min(int(match[2]), 100) if match[2] else None
        if state in ("", "busy"):
            percent = None
        elif percent is None:
            percent = 0 if state == "running" else terminal.progress.percent
        terminal.progress = Progress(state, percent)
    elif not _CONEMU_COMMAND.match(text):
        _notify(terminal, "", text, {})


def notify_with_title(terminal: Terminal, text: str) -> None:
    command, _, rest = text.partition(";")
    if command == "notify":
        title, _, body = rest.partition(";")
        _notify(terminal, title, body, {})


def kitty_notification(terminal: Terminal, text: str) -> None:
    metadata, _, payload = text.partition(";")  # blessed leaves the semicolon out of its query
    if len(metadata) > _LONGEST_METADATA:
        return
    keys = dict(pair.partition("=")[::2] for pair in metadata.split(":"))
    name, kind = checked_id(keys.get("i", "")), keys.get("p", "title")
    if kind == "?":
        terminal.reply(f"\x1b]99;i={name or 0}:p=?;{_SUPPORTED}\x1b\\")
    elif kind == "close":
        if name:
            terminal.events.append(Notification("", id=name))
    elif kind != "alive":
        _take_chunk(terminal, name, kind, keys, payload)


def _take_chunk(terminal: Terminal, name: str, kind: str, keys: dict[str, str], payload: str) -> None:
    """Icons and buttons are dropped, but their chunks may still carry keys, or be the last."""
    if terminal.notification_draft.get("i") != name:
        terminal.notification_draft = {"i": name}
    draft = terminal.notification_draft
    draft |= {key: keys[key][:32] for key in "acou" if key in keys}
    if kind in ("title", "body"):
        data = payload[: 2 * MAX_DRAFT].encode()
        if keys.get("e") == "1":  # the sender may have cut the text before it was encoded, or after
            data = re.sub(rb"[^A-Za-z0-9+/]", b"", draft.pop("base64", "").encode() + data)
            if keys.get("d") == "0" and not payload.endswith("="):
                whole = len(data) // 4 * 4
                data, draft["base64"] = data[:whole], data[whole:].decode()
            data = binascii.a2b_base64(data[: len(data) - (len(data) % 4 == 1)] + b"==")
        # As bytes, since a chunk may end inside a character.
        draft[kind] = (draft.get(kind, "") + data.decode("latin-1"))[:MAX_DRAFT]
    if keys.get("d") != "0":
        terminal.notification_draft = {}
        title, body = (
            draft.get(part, "").encode("latin-1", "replace").decode(errors="replace")
            for part in ("title", "body")
        )
        _notify(terminal, title, body, draft)


def _notify(terminal: Terminal, title: str, body: str, keys: dict[str, str]) -> None:
    title, body = plain_title(title), plain_body(body)
    actions = keys.get("a", "").split(",")
    if title or body:
        terminal.events.append(
            Notification(
                title,
                body,
                id=keys.get("i", ""),
                urgency={"0": 0, "2": 2}.get(keys.get("u", ""), 1),
                when=keys["o"] if keys.get("o") in OCCASIONS else "always",
                focus="-focus" not in actions,
                report_click="report" in actions,
                report_close=keys.get("c") == "1",
            )
        )
