from fnmatch import fnmatchcase

from hypothesis import given
from hypothesis import strategies as st

from shelltool.jsh.syntax.patterns import Pattern, escape

PATTERNS = st.lists(st.sampled_from(["a", "b", "*", "?", "[ab]", "[!a]", "[b-c]"]), max_size=5).map("".join)


@given(PATTERNS, st.text("abc", max_size=6))
def test_matching_and_trimming_agree_with_trying_every_cut(text, subject):
    pattern, cuts = Pattern(text), range(len(subject) + 1)
    ends = [cut for cut in cuts if fnmatchcase(subject[:cut], text)] or [0]
    starts = [cut for cut in cuts if fnmatchcase(subject[cut:], text)] or [len(subject)]
    assert pattern.matches(subject) == fnmatchcase(subject, text)
    assert pattern.without_prefix(subject, longest=False) == subject[min(ends) :]
    assert pattern.without_prefix(subject, longest=True) == subject[max(ends) :]
    assert pattern.without_suffix(subject, longest=False) == subject[: max(starts)]
    assert pattern.without_suffix(subject, longest=True) == subject[: min(starts)]


@given(st.text("a*?[]!^-\\:."))
def test_escaped_text_is_literal(text):
    assert Pattern(escape(text)).literal == text
