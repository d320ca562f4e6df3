import pytest
from hypothesis import given
from hypothesis import strategies as st

from shelltool.mscreen import mscreencap, mscreenrc
from shelltool.mscreen.mscreencap import Action, Key, find_entry, parse
from ttysw.system.files import FileError

CONTINUED = "# a comment\nmine|alias:\\\n\t:who,F9,\\E[w,:\\\n\t:,F1,^Aa\\r,\\Ew0:\n"
KEYS = [Key(Action.WHO, "F9", b"\x1b[w"), Key(Action.SCREEN, "F1", b"\x01a\r", b"\x1bw0")]


@pytest.fixture(autouse=True)
def system_file(tmp_path, monkeypatch):
    monkeypatch.setattr(mscreencap, "SYSTEM_FILE", tmp_path / "system")
    return tmp_path / "system"


@pytest.fixture
def find(tmp_path):
    def find(content, term="mine"):
        path = tmp_path / "cap"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return find_entry(term, {"MSCREENCAP": str(path)})

    return find


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(CONTINUED, id="termcap continuations"),
        pytest.param(CONTINUED.replace(":\\\n", ":\n"), id="no continuations"),
        pytest.param(CONTINUED.replace(":\\\n\t:", ":"), id="one line"),
        pytest.param(CONTINUED.replace("\t:", "\t"), id="no leading colons"),
        pytest.param(CONTINUED.replace("\n", " \t\r\n"), id="CRLF and trailing blanks"),
        pytest.param(CONTINUED.replace(",", ", ").replace("who", "WHO"), id="spaces and capitals"),
        pytest.param(CONTINUED.rstrip(), id="no final newline"),
        pytest.param(CONTINUED.encode("utf-8-sig"), id="byte-order mark"),
        pytest.param(CONTINUED.encode("utf-16"), id="UTF-16"),
    ],
)
def test_ways_of_writing_an_entry(find, content):
    assert find(content).keys == find(content, "alias").keys == KEYS


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r"\n\r\t\b\f\E", b"\n\r\t\b\f\x1b"),
        (r"\1\12\1011\377\0", b"\x01\nA1\xff\0"),
        (r"\\\^\:\,", b"\\^:,"),
        (r"^@^A^Z^[^\^]^^^_^a^?", b"\0\x01\x1a\x1b\x1c\x1d\x1e\x1f\x01\x7f"),
    ],
)
def test_escapes(find, written, meant):
    assert find(f"mine:\n:,F1,{written},{written}:\\\n").keys == [Key(Action.SCREEN, "F1", meant, meant)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (":,F2:", "does not have four fields"),
        (":,F2,a,b,c:", "does not have four fields"),
        (":,F2,,b:", "no input string"),
        (":hlep,F2,x,:", "'hlep' is not a special name"),
        (r":,F2,\q,:", r"\\q is not an escape"),
        (r":,F2,\400,:", "more than a byte"),
        (":,F2,^1,:", "not a control character"),
        (":,F2,a,:", "same input string as F1"),
    ],
)
def test_a_mistake_is_reported_with_its_line(find, line, message):
    with pytest.raises(FileError, match=f"cap:3: .*{message}"):
        find(f"mine:\n:,F1,a,:\n{line}\n")


def test_an_entry_needs_names_and_screens(find):
    with pytest.raises(FileError, match="cap:1: expected the names"):
        find("xterm\n:,F1,a,:\n", "xterm")
    with pytest.raises(FileError, match="cap:1: the entry has no screens"):
        find("mine:\n:who,F1,a,:\n")


def test_a_mistake_for_another_terminal_does_no_harm(find):
    assert find("other:\n:nonsense:\n" + CONTINUED).keys == KEYS


@pytest.mark.parametrize("name", ["dummy", "port2"])
def test_dummy_entry(find, name):
    assert find(CONTINUED + f":{name},F3,c,\\Ee8:").keys[-1] == Key(Action.DUMMY, "F3", b"c", b"\x1be8")


def test_order_of_files(find, system_file):
    system_file.write_text("xterm|mine:\n:,system,a,:\n")
    assert find(CONTINUED).keys == KEYS
    assert find(CONTINUED, "xterm-256color").keys[0].label == "system"
    assert find(CONTINUED, "linux").screens[0].input == b"\x1b[25~"


def test_unknown_terminal_and_missing_file(tmp_path):
    with pytest.raises(FileError, match="no entry for the terminal type 'adm3a'"):
        find_entry("adm3a", {})
    with pytest.raises(FileError, match="absent: No such file"):
        find_entry("xterm", {"MSCREENCAP": str(tmp_path / "absent")})


@pytest.mark.parametrize(
    "term",
    [
        "xterm-256color",
        "linux",
        "vt100",
        "ansi",
        "sun-cmd",
        "tmux-256color",
        "screen.xterm-256color",
        "wy60",
        "rxvt-unicode",
    ],
)
def test_our_entries(term):
    actions = {key.action for key in find_entry(term, {}).keys}
    assert actions == {Action.SCREEN, Action.HELP, Action.WHO, Action.STOP, Action.QUIT}


def test_mscreenrc_names_the_screens(private_home):
    assert mscreenrc.screen_names() == []
    (private_home / ".mscreenrc").write_text("# mine\r\nttyp0\r\n\r\n /dev/ttyp1\t# two\r\nmail", "utf-16")
    assert mscreenrc.screen_names() == ["ttyp0", "ttyp1", "mail"]


@given(st.text("ab|:,\\^#07E \n\x1bé"))
def test_any_text_gives_keys_or_problems(text):
    for entry in parse(text, "file"):
        assert entry.problems or (entry.names and entry.screens)
        assert all(key.input and key.label.isprintable() for key in entry.keys)
