import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "library.md"


@pytest.mark.parametrize("example", re.findall(r"(?s)```python\n(.*?)```", PAGE.read_text("utf-8")))
def test_the_examples_own_assertions_hold(example):
    assert "assert" in example
    exec(example, {})
