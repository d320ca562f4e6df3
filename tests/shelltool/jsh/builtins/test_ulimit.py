import re

import pytest

LIMITS = {
    "e": "nice priority",
    "i": "pending signals",
    "p": "processes",
    "q": "msgqueue size",
    "r": "realtime priority",
    "w": "file locks",
    "x": "file locks",
    "R": "realtime timeout",
}


@pytest.mark.parametrize("letter", LIMITS)
def test_each_option_sets_its_own_limit(run, letter):
    script = f"ulimit -{letter} 0; ulimit -{letter}; while read -r l; do echo $l; done </proc/self/limits"
    output = run("-c", script).stdout
    assert output.startswith("0\n")
    assert f"Max {LIMITS[letter]} 0 0" in output


def test_several_limits_and_named_values(run):
    script = "ulimit -n 60 -c 0; ulimit -Sn 50; ulimit -n; ulimit -Sn hard; ulimit -n -c"
    assert re.findall(r"\d+", run("-c", script).stdout) == ["50", "60", "0"]


@pytest.mark.parametrize("words", ["-n 50 60", "-a 5", "-nc 5", "5 6"])
def test_a_value_needs_exactly_one_limit(run, words):
    assert "too many arguments" in run("-c", "ulimit " + words).stderr
