import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ttysw import ttyswrc
from ttysw.ttyswrc import Binding, parse

CLEAN = "# keys\nset pagemode\nmapi F1 café\\n\nmapo PgUp \\E[8;24;80t\n"
EXPECTED = ttyswrc.Ttyswrc(
    {"F1": Binding("café\n".encode()), "R9": Binding(b"\x1b[8;24;80t", output=True)}, page_mode=True
)


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("latin-1"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace(" ", "\t ").encode(),
        CLEAN.replace(" ", "\xa0").encode(),
        CLEAN.replace("\n", " \t\xa0\n").encode(),
        CLEAN.rstrip("\n").encode(),
        CLEAN.replace("F1", "f1").replace("mapo PgUp", "  MAPO pgup").encode(),
    ],
)
def test_a_file_means_the_same_however_it_was_saved(saved, private_home):
    (private_home / ".ttyswrc").write_bytes(saved)
    assert ttyswrc.load() == EXPECTED


@pytest.mark.parametrize(
    ("text", "data"),
    [
        (r"\E\e\n\l\r\t\b\f\s\a", b"\x1b\x1b\n\n\r\t\b\f \a"),
        (r"\\\^\:\,\q", b"\\^:,q"),
        (r"\0\033\377\1011", b"\0\x1b\xffA1"),
        ("^[[18t^l^?^@", b"\x1b[18t\f\x7f\0"),
        ('echo "a" # b', b'echo "a" # b'),
        ("cd\\ ", b"cd "),
        ("^\\ ", b"\x1c"),
        ("2 ^ 3^", b"2 ^ 3^"),
        ("\\é", "é".encode()),
    ],
)
def test_escapes(text, data):
    assert parse(f"mapi F1 {text}") == ttyswrc.Ttyswrc({"F1": Binding(data)})


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("map F2 x", "unknown command 'map'; use set, mapi or mapo"),
        ("mapi F99 x", "unknown key 'F99'; use L1-L15"),
        ("mapi", "mapi needs a key"),
        ("mapi F2", "no text for F2; add it"),
        ("set scrolling", "unknown variable 'scrolling'; the only one is pagemode"),
        ("set pagemode off", "pagemode takes no value"),
        ("mapi T1 other", "T1 is already mapped on line 1"),
        (r"mapi F2 \400", r"\400 is more than a byte"),
        ("mapi F2 x\\", "the text ends in a backslash"),
    ],
)
def test_a_bad_line_is_named_and_the_others_apply(line, warning):
    result = parse(f"mapi F1 a\n{line}\nmapi F3 c\n", "rc")
    assert result.bindings == {"F1": Binding(b"a"), "F3": Binding(b"c")}
    assert not result.page_mode
    (message,) = result.warnings
    assert message.startswith(f"rc:2: {warning}")


def test_warnings_are_capped():
    warnings = parse("junk\n" * 1000).warnings
    assert len(warnings) == ttyswrc.MAX_WARNINGS + 1
    assert "980 more" in warnings[-1]


def test_a_binary_file_is_named(private_home):
    (private_home / ".ttyswrc").write_bytes(bytes(range(256)))
    (warning,) = ttyswrc.load().warnings
    assert warning.startswith(f"{private_home}/.ttyswrc: not a text file")


def test_the_alternate_file_serves_only_without_a_personal_one(private_home):
    assert ttyswrc.load() == ttyswrc.Ttyswrc()
    (private_home / "site").write_text("mapi F1 site")
    assert ttyswrc.load("~/site").bindings["F1"].data == b"site"
    (private_home / ".ttyswrc").write_text("mapi F2 mine")
    assert list(ttyswrc.load("~/site").bindings) == ["F2"]


def test_the_system_map_is_clean():
    assert ttyswrc.system_map().warnings == ()
    assert ttyswrc.system_map().bindings["L2"].data == b"\x1b[193z"


@given(
    st.lists(
        st.sampled_from(["mapi ", "mapo ", "set ", "F1 ", "\\", "^", "7", "\n"])
        | st.sampled_from("Eé#\t\x1b\x85\u2028\udc80")
    )
)
def test_any_text_gives_printable_warnings_at_worst(pieces):
    for warning in parse("".join(pieces), "rc").warnings:
        assert re.match(r"rc:(\d+:)? ", warning)
        assert warning.isprintable()


@pytest.mark.parametrize(("text", "data"), [("cd ", b"cd"), ("cd\\s\t", b"cd "), ("a\\\\ ", b"a\\")])
def test_trailing_blanks_that_may_have_been_meant_are_named(text, data):
    result = parse(f"mapi F1 {text}")
    assert result.bindings == {"F1": Binding(data)}
    assert result.warnings == (
        ".ttyswrc:1: trailing blanks are left out; remove them, or write \\s for a space",
    )
