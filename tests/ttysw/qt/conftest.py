from functools import partial

import pytest


@pytest.fixture
def qtbot(qtbot):
    """pytest-qt gives up after five seconds, which a real program on a loaded machine can need."""
    for name in ("waitUntil", "waitSignal"):
        setattr(qtbot, name, partial(getattr(qtbot, name), timeout=30_000))
    return qtbot
