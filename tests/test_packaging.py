import configparser
import os
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from shelltool.window.config import options

PACKAGING = Path(__file__).parents[1] / "packaging"


@pytest.mark.parametrize("tool", ["shelltool", "cmdtool"])
def test_a_desktop_entry_names_options_that_do_what_it_says(tool):
    parser = configparser.ConfigParser()
    parser.read(PACKAGING / f"{tool}.desktop")
    entry = parser["Desktop Entry"]
    arguments = [entry["X-TerminalArgAppId"], "mail", entry["X-TerminalArgTitle"], "Mail"]
    line = options.parse(entry["Exec"], [*arguments, entry["X-TerminalArgExec"], "mutt", "-e", "a b"])
    assert (line.tool, line.name, line.program) == (tool, "mail", ["mutt", "-e", "a b"])
    assert [(each.name, each.value) for each in line.options] == [("window.header", "Mail")]


@pytest.fixture
def maintain(tmp_path):
    """Runs one of the package's scripts on a temporary root, with stand-ins for the system's tools."""
    (tmp_path / "bin").mkdir()
    for name in ("update-alternatives", "add-shell", "remove-shell"):
        (tmp_path / "bin" / name).write_text("#!/bin/sh\n")
        (tmp_path / "bin" / name).chmod(0o755)
    env = {"PATH": f"{tmp_path}/bin:{os.defpath}", "DPKG_ROOT": str(tmp_path)}
    return lambda script, action: subprocess.check_call(
        ["sh", PACKAGING / "debian/shelltool-core" / script, action], env=env
    )


def test_the_package_links_its_entry_and_takes_the_link_away(maintain, tmp_path):
    link = tmp_path / "etc/terminfo/s/sun-cmd"
    for _ in range(2):
        maintain("postinst", "configure")
        assert os.readlink(link) == "/usr/share/shelltool/terminfo/s/sun-cmd"
    maintain("prerm", "remove")
    assert list((tmp_path / "etc/terminfo").iterdir()) == []


def test_the_package_leaves_an_administrators_entry_alone(maintain, tmp_path):
    entry = tmp_path / "etc/terminfo/s/sun-cmd"
    entry.parent.mkdir(parents=True)
    entry.write_text("mine")
    maintain("postinst", "configure")
    maintain("prerm", "remove")
    assert entry.read_text() == "mine"


def test_the_core_distribution_lacks_only_qt_and_the_windows_commands():
    text = (PACKAGING.parent / "pyproject.toml").read_text("utf-8")
    core_project = runpy.run_path(str(PACKAGING / "core/core_backend.py"))["core_project"]
    whole, core = (tomllib.loads(each)["project"] for each in (text, core_project(text)))
    assert core["name"] == "shelltool-core"
    assert [each[:7] for each in whole["dependencies"] if each not in core["dependencies"]] == ["PySide6"]
    assert whole["scripts"].keys() - core["scripts"].keys() == {"shelltool", "cmdtool"}


def test_a_server_needs_no_qt():
    modules = "shelltool.layers.detached.server, shelltool.layers.remote.relay, shelltool.layers.text_shl.run"
    subprocess.run(
        [sys.executable, "-c", f"import sys; sys.modules['PySide6'] = None; import {modules}"], check=True
    )
