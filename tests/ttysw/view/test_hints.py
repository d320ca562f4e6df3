"""What gets a label, and what typing one does."""

import pytest

from ttysw.emulator import Emulator
from ttysw.view.hints import Hints, find_hints, make_labels
from ttysw.view.viewport import Viewport


def showing(text):
    emulator = Emulator(30, 6, term="xterm")
    emulator.feed(text.encode())
    return emulator


def hints_on(emulator):
    return Hints(emulator.terminal, Viewport(emulator.terminal))


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("see (https://example.org/a/long/path?q=1).", ["url https://example.org/a/long/path?q=1"]),
        ("src/main.c:12:3: error in /etc/hosts.", ["path src/main.c:12:3", "path /etc/hosts"]),
        ("me@box:~/src$ ", ["path ~/src"]),
        ("~/a ../b README.md", ["path ~/a", "path ../b", "path README.md"]),
        ("061cf26 defaced 12/25/2026 1/2 12:30:45 3.14 std::abc", ["hash 061cf26"]),
        (
            "10.0.0.1:80 fe80::1/64 0xdeadbeef",
            [f"address {each}" for each in ("10.0.0.1:80", "fe80::1/64", "0xdeadbeef")],
        ),
        (
            "<a@example.org> git@example.org:a/b.git",
            ["address a@example.org", "address git@example.org:a/b.git"],
        ),
        ("https://example.org/\x1b[8mhidden", []),
    ],
)
def test_what_is_found(text, found):
    assert [f"{each.kind} {each.text}" for each in find_hints(showing(text).terminal, range(6))] == found


@pytest.mark.parametrize("count", [1, 26, 27, 700, 2000])
def test_no_label_starts_another(count):
    labels = set(make_labels(count))
    assert len(labels) == count
    assert not any(label[:n] in labels for label in labels for n in range(len(label)))


@pytest.mark.parametrize(
    ("key", "outcome"),
    [
        ("a", ("copy", "061cf26")),
        ("s", ("open_url", "http://a/$x&y")),
        ("S", ("copy", "http://a/$x&y")),
        ("Alt+s", ("paste", "'http://a/$x&y'")),
        ("d", ("open_path", "~/b")),
        ("Alt+d", ("paste", "~/b")),
        ("z", None),
        ("Escape", ("cancel", "")),
    ],
)
def test_choosing(key, outcome):
    assert hints_on(showing("~/b http://a/$x&y 061cf26")).press(key) == outcome


def test_a_hidden_target_is_shown_before_it_is_opened():
    hints = hints_on(showing("\x1b]8;;http://bank@example.org/\x1b\\bank\x1b]8;;\x1b\\"))
    assert hints.press("a") is None
    assert hints.status == "Return opens http://example.org/"
    assert hints.press("Return") == ("open_url", "http://bank@example.org/")


def test_text_that_has_changed_is_not_acted_on():
    emulator = showing("http://one/")
    hints = hints_on(emulator)
    emulator.feed(b"\rhttp://two/")
    assert [hints.press("a"), hints.press("a")] == [None, ("open_url", "http://two/")]


def test_an_endless_word_gets_no_label_and_hides_none():
    screen = showing("a/" * 100_000 + " 061cf26").terminal
    hints = find_hints(screen, range(screen.top_line, screen.top_line + 6))
    assert [each.text for each in hints] == ["061cf26"]
