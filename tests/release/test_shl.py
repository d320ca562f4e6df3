"""shl's abbreviations and JSON fields. A new command must not take an abbreviation from an old one."""

import json

import pytest

from tests.shelltool.layers.support import PATIENCE, run

FLAGS = "current blocked new_output bell waiting busy"
FIELDS = {int: "number pgid lines columns", str: "name tty term title command directory", bool: FLAGS}


def spellings(usage):
    """`ca[pture]` stands for ca, cap, ... capture."""
    shortest, _, rest = usage.removesuffix("]").partition("[")
    return [shortest + rest[:length] for length in range(len(rest) + 1)]


def cases(*rows):
    return [
        (f"{word} {rest}".strip(), expected) for usage, rest, expected in rows for word in spellings(usage)
    ]


def output(group, line):
    result = run(group, line)
    assert result.ok, result.text
    return result.text


def state(group):
    """The layers' names, with * after the current one and ! after those that are blocked."""
    layers = json.loads(output(group, "layers --json"))
    return " ".join(layer["name"] + "*" * layer["current"] + "!" * layer["blocked"] for layer in layers)


@pytest.fixture
def group(attach):
    group = attach()
    for line in ("create xa cat", "create yb cat", "create zc cat", "block xa"):
        output(group, line)
    return group


@pytest.mark.parametrize(
    ("line", "expected"),
    cases(
        ("c[reate]", "new cat", "xa! yb zc new*"),
        ("b[lock]", "yb", "xa! yb! zc*"),
        ("u[nblock]", "xa", "xa yb zc*"),
        ("d[elete]", "xa", "yb zc*"),
        ("r[esume]", "x", "xa*! yb zc"),
        ("t[oggle]", "", "xa! yb* zc"),
        ("n[ame]", "yb new", "xa! new zc*"),
        ("y[b]", "", "xa! yb* zc"),
        ("2", "", "xa! yb* zc"),
    ),
)
def test_commands_that_change_the_layers(group, line, expected):
    output(group, line)
    assert state(group) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    cases(
        ("l[ayers]", "xa", "blocked"),
        ("h[elp]", "", "toggle"),
        ("?", "", "toggle"),
        ("ca[pture]", "-a yb", "hello"),
    ),
)
def test_commands_that_print(group, line, expected):
    output(group, "send yb hello")
    output(group, f"wait yb hello {PATIENCE}")
    assert expected in output(group, line)


@pytest.mark.parametrize(("send", "wait"), list(zip(spellings("s[end]"), spellings("w[ait]"), strict=True)))
def test_send_and_wait(group, send, wait):
    output(group, f"{send} -n yb \\x41b")
    output(group, f"{wait} yb ^Ab$ {PATIENCE}")


@pytest.mark.parametrize("word", spellings("q[uit]"))
def test_quit(group, word):
    output(group, word)
    assert group.ended


def test_detach(attach):
    output(attach("work"), "create job cat")
    for word in spellings("det[ach]"):
        client = attach("work")
        assert state(client) == "job*"
        output(client, word)
        assert client.ended


@pytest.mark.parametrize(
    ("name", "word", "resumes"),
    [("t", "t", False), ("send", "send", True), ("s", "s", True), ("work", "wo", True)],
)
def test_an_old_command_beats_a_name_and_a_name_beats_an_added_command(group, name, word, resumes):
    output(group, f"name xa {name}")
    output(group, word)
    assert state(group) == (f"{name}*! yb zc" if resumes else f"{name}! yb* zc")


@pytest.mark.parametrize("letter", "aefgijkmopvx")
def test_a_letter_that_began_no_command_resumes_a_layer(group, letter):
    output(group, f"name xa {letter}job")
    output(group, letter)
    assert state(group) == f"{letter}job*! yb zc"


def test_json_fields(group):
    [layer] = json.loads(output(group, "layers --json yb"))
    for kind, names in FIELDS.items():
        assert {name: type(layer[name]) for name in names.split()} == dict.fromkeys(names.split(), kind)
    assert (layer["number"], layer["term"], layer["exit_status"]) == (2, "xterm-256color", None)
    assert (layer["lines"], layer["columns"]) == (24, 80)
