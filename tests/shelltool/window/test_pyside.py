import subprocess
import sys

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


def test_less_is_imported_and_mistakes_are_still_explained():
    quick, plain = run("pyside.import_quickly()"), run("")
    assert quick[0] == "False"
    assert quick[1:] == plain[1:]
    assert "QPoint" in quick[1]
