from tests.shelltool.layers.conftest import surroundings, terminal  # noqa: F401
from tests.ttysw.qt.conftest import qtbot  # noqa: F401
