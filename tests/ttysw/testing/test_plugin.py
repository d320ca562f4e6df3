import os
import subprocess
import sys
import tomllib
from pathlib import Path

from ttysw.testing import replay

PLUGIN = "ttysw.testing.plugin"
TEST = r"""
import os

def test_screen(spawn):
    app = spawn(["printf", r"\033[1m" + os.environ["WORD"]], columns=8, lines=2, timeout=60)
    app.wait_exit()
    app.match_snapshot("word", styles=True)
"""


def test_snapshots_and_recordings(tmp_path):
    def run(word, *options):
        env = {name: value for name, value in os.environ.items() if not name.startswith(("PYTEST", "TTYSW"))}
        env |= {"WORD": word, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTHONUTF8": "1"}
        command = [sys.executable, "-m", "pytest", "-p", PLUGIN, "--screen-recordings=casts", *options]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, encoding="utf-8")

    (tmp_path / "pytest.ini").touch()
    (tmp_path / "test_it.py").write_text(TEST)
    assert run("one", "--update-screens").returncode == 0
    assert (tmp_path / "screens/test_it/word.txt").read_text("utf-8").splitlines() == [
        "┌────────┐",
        "│one     │",
        "│        │",
        "└────────┘",
        "row 0, columns 0-2: bold",
    ]
    assert run("one").returncode == 0
    failed = run("two")
    assert failed.returncode == 1
    assert "-│one     │" in failed.stdout
    assert "+│two     │" in failed.stdout
    (cast,) = (tmp_path / "casts").iterdir()
    assert str(cast) in failed.stdout
    assert replay(cast).rows() == ["two", ""]


def test_the_entry_point_has_its_modules_name():
    """With another name, pytest would refuse `-p` and `pytest_plugins` wherever the package is installed."""
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text("utf-8"))["project"]
    assert project["entry-points"]["pytest11"] == {PLUGIN: PLUGIN}
