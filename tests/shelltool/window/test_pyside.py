import subprocess
import sys

import PySide6
import pytest

from shelltool.window import pyside

SCRIPT = """
import sys
from shelltool.window import pyside
{}
from PySide6.QtCore import QPoint
print("argparse" in sys.modules)
try:
    QPoint("wrong")
except TypeError as error:
    print(error)
"""


def run(statement):
    command = [sys.executable, "-c", SCRIPT.format(statement)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()


@pytest.mark.skipif(PySide6.__version_info__[:2] > pyside.KNOWN_RELEASES[1], reason="a newer PySide")
def test_less_is_imported_and_mistakes_are_still_explained():
    quick, plain = run("pyside.import_quickly()"), run("")
    assert quick[0] == "False"
    assert quick[1:] == plain[1:]
    assert "QPoint" in quick[1]


def test_an_unknown_release_is_imported_plainly():
    assert run("pyside.KNOWN_RELEASES = ((6, 0), (6, 1)); pyside.import_quickly()") == run("")
