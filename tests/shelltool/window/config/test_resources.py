import pytest
from hypothesis import given
from hypothesis import strategies as st

from shelltool.window.config import catalogue
from shelltool.window.config.resources import Database, Reader, format_entry
from shelltool.window.config.sources import Config


def read(text):
    warnings = []
    reader = Reader(warnings.append)
    reader.read(text, "file")
    return reader.entries, warnings


def lookup(text, name="term.boldStyle"):
    entries, warnings = read(text)
    assert warnings == []
    return next((entry.value for entry in Database(entries, ["work", "shelltool"]).matches(name)), None)


@pytest.mark.parametrize(
    "name",
    [
        "term.boldStyle",
        "Term.BoldStyle",
        "TERM.BOLDSTYLE",
        "*boldStyle",
        "*.boldStyle",
        "term*boldStyle",
        "*term.boldStyle",
        "shelltool.term.boldStyle",
        "Shelltool*BoldStyle",
        "work*boldStyle",
        "?.term.boldStyle",
        "?.boldStyle",
    ],
)
def test_names_that_match(name):
    assert lookup(f"{name}: yes") == "yes"


@pytest.mark.parametrize(
    "name", ["XTerm*boldStyle", "cmdtool*boldStyle", "boldStyle", "term", "text*boldStyle"]
)
def test_names_that_do_not(name):
    assert lookup(f"{name}: yes") is None


def test_the_more_specific_wins_in_either_order():
    names = ["*boldStyle", "term*boldStyle", "term.boldStyle", "shelltool*boldStyle", "work*boldStyle"]
    for count in range(2, len(names) + 1):
        lines = [f"{name}: {name}" for name in names[:count]]
        assert lookup("\n".join(lines)) == lookup("\n".join(reversed(lines))) == names[count - 1]
    assert lookup("term.boldStyle: first\nTerm.BoldStyle: last") == "last"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("\t a \t:\t one two \t", "one two"),
        ("a: one \\\ntwo", "one two"),
        ("a: \\ \t\n\tone", "one"),
        ("! a comment \\\na: kept", "kept"),
        ("a: x\n  !a: y\n# a: z", "x"),
        (r"a: \ \011\n\\101\ ", " \t\n\\101 "),
        ("a: #fff ! not a comment", "#fff ! not a comment"),
        ("a: ()/*+", "()/*+"),
        ("/* one\na: no\n*/ a: yes /* why */", "yes"),
        ("#define INK #123456\n#define PEN INK\na: PEN", "#123456"),
        ("#ifdef COLOR\na: colour\n#else\na: mono\n#endif", "colour"),
        ("a: 1\n#if 0\n#if 1\na: 2\n#else\na: 3\n#endif\n#elif defined(NO)\na: 4\n#endif", "1"),
    ],
)
def test_syntax(text, value):
    assert lookup(text, "a") == value


def test_a_bad_line_is_named_and_the_rest_apply():
    entries, warnings = read("a: \\\n1\nterm.boldStyle Invert\nb: 2")
    assert [(entry.value, entry.origin) for entry in entries] == [("1", "file:1"), ("2", "file:4")]
    assert warnings == ["file:3: 'term.boldStyle Invert' is not a resource; write it as name: value"]


def test_includes_are_relative_and_cannot_loop(tmp_path):
    (tmp_path / "main").write_text('#include "part"\n#include "gone"\n')
    (tmp_path / "part").write_text('a: 1\n#include "part"\n#include "part"\n')
    warnings = []
    reader = Reader(warnings.append)
    reader.read_file(str(tmp_path / "main"))
    assert reader.entries[0].origin == f"{tmp_path}/part:1"
    assert len(warnings) == 1
    assert "include itself" in warnings[0]


@given(st.text(st.characters(max_codepoint=0x7F) | st.sampled_from("é端")))
def test_any_value_survives_being_written(value):
    assert lookup(format_entry("a", value), "a") == value


NAMES = [name for resource in catalogue.ALL for name in resource.names]
PIECES = st.sampled_from([*"*.?:\\\n!#- x19", "#if", "#else", "#define ", "/*", "*/", *NAMES]) | st.text(
    max_size=3
)


@given(st.lists(PIECES).map("".join), st.sampled_from(NAMES))
def test_any_text_gives_a_usable_configuration(text, name):
    config = Config().overlaid(read(f"{name}: {text}")[0], 1, ["shelltool"], lambda _: None)
    assert len(config.scheme().ansi) == 16
    assert 1 <= config.get(catalogue.ROWS, 1) <= 999


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (r"caf\303\251", "café"),
        (r"\346\227\245\040\360\237\230\200", "日 😀"),
        (r"caf\351", "café"),
        (r"\303\251\351\303", "ééÃ"),
        (r"\\303\251", "\\303©"),
    ],
)
def test_octal_escapes_are_utf8_or_else_latin1(written, value):
    assert lookup(f"term.boldStyle: {written}") == value
