import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
TEXT = "".join((DOCS / name).read_text("utf-8") for name in ("library.md", "pyte.md"))


@pytest.mark.parametrize("example", re.findall(r"(?s)```python\n(.*?)```", TEXT))
def test_the_examples_own_assertions_hold(example):
    assert "assert" in example
    exec(example, {})
