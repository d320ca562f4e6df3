import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ttysw import Emulator
from ttysw.view.search import Pattern, PatternError, find_in_text

SLOW = "(a|aa)+[bc]"


@pytest.mark.parametrize("text", ["x", "x{d}", "${i}", "aa{}", "aaa", "{\u2014}", "2024-01-02", "one\ntwo"])
@pytest.mark.parametrize(
    "source",
    ["x{d}", r"\${i}", "a{}", "a{3}", "^a{,2}$", "[]{]d", r"\{\N{EM DASH}}", r"\d{4}(-\d{2}){2}", "^two$"],
)
def test_a_pattern_means_what_it_does_to_re(source, text):
    assert Pattern(source).occurs_in(text) == bool(re.search(source, text, re.MULTILINE))


@pytest.mark.parametrize("source", ["a(", "(?au)a", "a{200000}", "(a{500}){500}", "a{99999999999}"])
def test_a_bad_or_huge_pattern_is_refused(source):
    with pytest.raises(PatternError):
        Pattern(source)


def test_repeats_side_by_side_are_not_huge():
    assert Pattern("a{500}(b{500})c{500}").occurs_in("a" * 500 + "b" * 500 + "c" * 500)


def test_a_slow_search_is_given_up_in_any_thread(monkeypatch):
    monkeypatch.setattr("ttysw.view.search.LONGEST_SEARCH", 0.05)
    emulator = Emulator(80, 2, term="xterm")
    emulator.feed(b"a" * 70)
    with ThreadPoolExecutor(1) as pool, pytest.raises(TimeoutError):
        pool.submit(Pattern(SLOW).matches_in, emulator.terminal, range(2)).result()


def test_regex_is_loaded_at_first_use():
    program = "import sys, ttysw.view.search; print('regex' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_plain_text_is_found_past_the_selection_and_round_the_ends():
    assert find_in_text("ab ab", "ab", (0, 2)) == (3, 5)
    assert find_in_text("ab ab", "ab", (3, 5)) == (0, 2)
    assert find_in_text("ab ab", "ab", (0, 2), backward=True) == (3, 5)
    assert find_in_text("ab ab", "ab", (3, 5), wrap=False) is None
