import pytest

pytest.register_assert_rewrite("tests.shelltool.jsh.scripts")
