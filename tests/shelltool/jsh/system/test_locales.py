import ast
import gettext
import os
import re
import subprocess
from pathlib import Path

import pytest

import shelltool.jsh

PACKAGE = Path(shelltool.jsh.__file__).parent
GERMAN = "de_DE.UTF-8"


@pytest.fixture(scope="session")
def locale_path(tmp_path_factory):
    if not Path("/usr/share/i18n/locales/de_DE").exists():
        pytest.skip("needs the sources of the system's locales")
    directory = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", directory / GERMAN], check=True)
    return str(directory)


@pytest.fixture
def output(run, locale_path):
    def output(script, **variables):
        result = run("-c", script, env={"PATH": os.environ["PATH"], "LOCPATH": locale_path, **variables})
        return result.stdout + result.stderr

    return output


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"LC_MESSAGES": GERMAN}, "nicht gefunden"),
        ({"LANG": GERMAN, "LC_MESSAGES": ""}, "nicht gefunden"),
        ({"LANG": GERMAN, "LC_MESSAGES": "C"}, "not found"),
        ({"LC_ALL": "C", "LC_MESSAGES": GERMAN}, "not found"),
        ({"LC_MESSAGES": GERMAN, "LC_COLLATE": "invalid"}, "not found"),
    ],
)
def test_language_of_messages(output, variables, message):
    assert output("nothing", **variables) == f"jsh:1: nothing: {message}\n"


def test_assignments_take_effect_at_once(output):
    assert output(f"LANG={GERMAN}; kill -X 1").endswith("X: ungültiges Signal\n")


def test_ctype_decides_what_a_character_and_a_letter_are(output):
    script = "v=äb; echo ${#v}; case $v in [[:alpha:]]?) echo letter ${v#?};; *) echo bytes; esac"
    assert output(script, LC_CTYPE=GERMAN) == "2\nletter b\n"
    assert output(script) == "3\nbytes\n"
    assert output(script, LC_CTYPE=GERMAN, LC_MESSAGES="invalid") == "3\nbytes\n"


def test_collate_decides_ranges_equivalence_and_order(output):
    script = ": >a >ä >B >c; echo *; echo [a-b]; echo [[=a=]]"
    assert output(script, LANG=GERMAN) == "a ä B c\na ä\na ä\n"
    assert output(script, LANG=GERMAN, LC_COLLATE="C") == "B a c ä\na\na\n"


def test_a_separator_may_be_several_bytes(run):
    assert run("-c", 'IFS=ä; v=öäü; set $v; echo $# $1 "$*"').stdout == "2 ö öäü\n"


def test_the_catalogue_is_complete_and_compiled_from_its_source():
    used = {
        node.args[0].value
        for path in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_"
    }
    source = (PACKAGE / "locale/de/LC_MESSAGES/jsh.po").read_text("utf-8")
    pairs = re.findall(r'^msgid (".+")\nmsgstr (".+")$', source, re.MULTILINE)
    written = {ast.literal_eval(english): ast.literal_eval(german) for english, german in pairs}
    assert written.keys() == used
    compiled = gettext.translation("jsh", PACKAGE / "locale", ["de"])
    for english, german in written.items():
        assert compiled.gettext(english) == german
        assert re.findall("%.", english) == re.findall("%.", german)
