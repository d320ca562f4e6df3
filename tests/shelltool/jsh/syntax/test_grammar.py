"""Quoting, comments, aliases and line numbers: scripts and their exact output."""

import pytest

from tests.shelltool.jsh.scripts import check_dash, check_jsh, needs_dash

AS_DASH = {
    "quoting": (r"""show a\ b 'c\d' "e\f\$\"" '' a^b $ "$" """, '[a b][c\\d][e\\f$"][][a^b][$][$]'),
    "line continuation": ("a\\\nb=1; sh\\\now $a\\\nb &\\\n& show 'x\\\ny'", "[1]\n[x\\\ny]"),
    "comments": ("show a#b #c\\\nshow $#", "[a#b]\n[0]"),
    "grammar inside a substitution": ("show $(case a in a) echo b;; esac # )\n) $( (echo c) ) $()", "[b][c]"),
    "eval sees a new alias": ("a() { echo f; }; for i in 1 2; do eval a; alias a='echo b'; done", "f\nb"),
    "aliases": (
        "alias a='show ' b='x y' show='show 1' c='if true; then'\na b b\nc echo z; fi",
        "[1][x][y][b]\nz",
    ),
    "other shells' forms are harmless until reached": (
        "if false; then echo ${v//a/b} ${v[1]} $((2**3)); fi; echo a",
        "a",
    ),
}

BEYOND_DASH = {
    "dollar quotes": (r"show $'a\tb\x41\101\'\cA'", "[a\tbAA'\x01]"),
    "line numbers": ("echo $LINENO\n\nf() {\necho $((LINENO))\n}; f", "2\n5"),
    "a subshell that looks like arithmetic": ("echo $((echo a); echo b)", "a b"),
}


@pytest.mark.parametrize("name", AS_DASH | BEYOND_DASH)
def test_script(run, name):
    check_jsh(run, *(AS_DASH | BEYOND_DASH)[name])


@needs_dash
@pytest.mark.parametrize("name", AS_DASH)
def test_dash_agrees(run, name):
    check_dash(run, *AS_DASH[name])
