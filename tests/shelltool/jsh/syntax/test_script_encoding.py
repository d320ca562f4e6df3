"""Scripts as other systems' editors save them."""

import pytest

SCRIPT = "#!/bin/sh\nif true; then\n  echo a \\\n b\nfi\n\ncat <<END\né\nEND\necho $LINENO\n"


@pytest.mark.parametrize("command", ["$JSH s", "$JSH <s", ". ./s"])
@pytest.mark.parametrize(("mark", "end"), [("\ufeff", "\n"), ("", "\r\n"), ("", "\r"), ("\ufeff", "\r\n")])
def test_the_result_is_the_clean_files(run, tmp_path, command, mark, end):
    (tmp_path / "s").write_bytes((mark + SCRIPT.replace("\n", end)).encode())
    result = run("-c", command)
    assert (result.stdout, result.stderr) == ("a b\né\n10\n", "")


@pytest.mark.parametrize(
    "script", [b"printf 'a\r' >f\n", b"printf 'a\r' >f", b"\nv='a\r\n'; printf ${v%?} >f\n"]
)
def test_a_unix_script_keeps_its_carriage_returns(run, tmp_path, script):
    (tmp_path / "s").write_bytes(script)
    assert run("s").stderr == ""
    assert (tmp_path / "f").read_bytes() == b"a\r"


@pytest.mark.parametrize(
    ("script", "command", "message"),
    [
        (SCRIPT.encode("utf-16"), "$JSH s", "s:1: the script is in UTF-16"),
        (SCRIPT.encode("utf-32"), "./s", "s:1: the script is in UTF-32"),
        (b":\necho a\r\n", "$JSH s", "s:2: warning: this line ends in CR LF"),
        (b"cat <<E\nE\r\n", "$JSH s", "s:2: warning: blanks or a CR after `E'"),
        (b"cat <<E\nE \n:\n", "$JSH s", "s:2: warning: blanks or a CR after `E'"),
        (b"if :; then\r\n:\r\nfi\r\n", 'eval "$(cat s)"', "some lines end in CR LF"),
        (b"#!/bin/sh\r\n:\r\n", "./s", "its #! line ends in CR"),
        (b"\xef\xbb\xbf#!/usr/bin/perl\n", "./s", "a byte order mark hides its #! line"),
    ],
)
def test_a_message_names_the_cause(run, tmp_path, script, command, message):
    (tmp_path / "s").write_bytes(script)
    (tmp_path / "s").chmod(0o755)
    assert message in run("-c", command).stderr
