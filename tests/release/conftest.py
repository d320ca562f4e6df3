from tests.shelltool.layers.conftest import attach, loop, surroundings, terminal  # noqa: F401
from tests.shelltool.window.conftest import configure, open_tool, warnings  # noqa: F401
from tests.ttysw.qt.conftest import qtbot  # noqa: F401
