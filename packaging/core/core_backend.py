"""Builds shelltool-core: the same code as shelltool, without the dependency on Qt or the window's commands.

An extra cannot take a dependency away. Nor can shelltool depend on this, since `pip install .` must work
with no index that has it.
"""

import contextlib
import os
import re
import shutil
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
SOURCES = ("ttysw", "shelltool", "resources", "setup.py", "README.md", "LICENSE", "packaging/NOTICES.md")
DESCRIPTION = "shelltool without Qt: the shl and mscreen multiplexers, jsh, and the terminal emulator"


def core_project(text):
    for pattern, replacement in (
        (r'^name = "shelltool"$', 'name = "shelltool-core"'),
        (r"^description = .*$", f'description = "{DESCRIPTION}"'),
        (r'^ +"PySide6.*\n', ""),
        (r'^\w+ = "shelltool\.window\..*\n', ""),
    ):
        text, count = re.subn(pattern, replacement, text, flags=re.MULTILINE)
        if not count:
            raise ValueError(f"pyproject.toml has no line like {pattern}")
    return text


def _build(hook, directory, settings):
    from setuptools import build_meta

    directory = os.path.abspath(directory)
    with tempfile.TemporaryDirectory() as copy, contextlib.chdir(copy):
        os.mkdir("packaging")
        for name in SOURCES:
            if (TOP / name).is_dir():
                shutil.copytree(TOP / name, name, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
            else:
                shutil.copy(TOP / name, name)
        Path("pyproject.toml").write_text(core_project((TOP / "pyproject.toml").read_text("utf-8")), "utf-8")
        return getattr(build_meta, hook)(directory, settings)


def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    return _build("build_wheel", wheel_directory, config_settings)


def build_sdist(sdist_directory, config_settings=None):
    return _build("build_sdist", sdist_directory, config_settings)
