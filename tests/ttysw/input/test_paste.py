import os
import subprocess

import pytest

from ttysw.input.paste import has_several_lines, paste_bytes, quoted_paths


def test_line_ends_become_returns():
    assert paste_bytes("a\nb\r\nc\t£", bracketed=False) == "a\rb\rc\t£".encode()


def test_a_paste_cannot_leave_its_brackets():
    assert paste_bytes("a\x1b[201~\x9b201~\x03b", bracketed=True) == b"\x1b[200~a[201~201~b\x1b[201~"


@pytest.mark.parametrize(
    ("text", "several"), [("ls", False), ("ls\n", False), ("a\nb", True), ("a\rb", True)]
)
def test_several_lines(text, several):
    assert has_several_lines(text) == several


def test_a_shell_reads_dropped_paths_back_exactly(tmp_path):
    paths = ["/plain", "/a b", "/it's $HOME; *", "/new\nline\x03'7", os.fsdecode(b"/caf\xe9"), "/日本"]
    typed = paste_bytes(quoted_paths(paths), bracketed=False)
    command = ["bash", "-c", b"printf '%s\\0' " + typed]
    words = subprocess.check_output(command, cwd=tmp_path, start_new_session=True).split(b"\0")[:-1]
    assert words == [os.fsencode(path) for path in paths]
