"""The pytest plugin: the `spawn` fixture, and a screen and a recording with each failure."""

import re
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack
from typing import Any

import pytest

from ttysw.testing import app

_APPS = pytest.StashKey[list[app.App]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("ttysw", "testing programs on a terminal")
    group.addoption("--update-screens", action="store_true", help="write the files of match_snapshot anew")
    group.addoption("--screen-recordings", metavar="DIR", help="where to save recordings of failed tests")


@pytest.fixture
def spawn(request: pytest.FixtureRequest) -> Iterator[Callable[..., app.App]]:
    """`ttysw.testing.spawn`, for programs that end with the test."""
    apps = request.node.stash.setdefault(_APPS, [])
    with ExitStack() as endings:

        def start(argv: Sequence[app.StrPath], **options: Any) -> app.App:
            started = app.spawn(argv, **options)
            endings.callback(started.close)
            started._snapshot_directory = request.path.parent / "screens" / request.path.stem
            started._updates_snapshots |= request.config.getoption("update_screens", False)
            apps.append(started)
            return started

        yield start
    apps.clear()  # pytest keeps every test's stash until the end


# The older kind of wrapper, because this loads into whatever pytest is installed.
@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if not report.failed:
        return
    chosen = item.config.getoption("screen_recordings", None)
    directory = item.config.invocation_params.dir / chosen if chosen else None
    prefix = re.sub(r"[^A-Za-z0-9_.-]+", "_", item.name)[:100] + "-"
    for each in item.stash.get(_APPS, []):
        try:
            if directory:
                directory.mkdir(parents=True, exist_ok=True)
            note = f"Replay it with: asciinema play {each._save_temporary(directory, prefix)}"
        except OSError as error:
            note = f"The recording could not be saved: {error}"
        screen = each._report()
        shown = screen.split("\n")[0] in report.longreprtext  # by a wait that failed
        report.sections.append(("terminal", note if shown else f"{screen}\n{note}"))
