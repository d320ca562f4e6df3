"""Checks a script against its exact output. Where dash agrees, it is run too, to check the expectation."""

import shutil

import pytest

DASH = shutil.which("dash")
SHOW = "show() { for word do printf '[%s]' \"$word\"; done; echo; }\n"
needs_dash = pytest.mark.skipif(not DASH, reason="needs dash")


def check_jsh(run, script, expected):
    result = run("-c", SHOW + script)
    assert (result.stdout, result.stderr) == (expected + "\n", "")


def check_dash(run, script, expected):
    assert run("-c", SHOW + script, shell=DASH).stdout == expected + "\n"
