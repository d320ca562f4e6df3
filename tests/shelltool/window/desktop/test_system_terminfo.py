import os
import subprocess

import pytest

from shelltool.window.desktop import system_terminfo
from shelltool.window.messages import StartError
from tests.shelltool.window.x_server import BIN


def test_the_entry_is_installed_for_everybody_and_spares_its_neighbours(tmp_path):
    (tmp_path / "s").mkdir()
    (tmp_path / "s/sun-c").write_text("another terminal's")
    (tmp_path / "s/sun-cmd").symlink_to("sun-c")
    command = [BIN / "shelltool", "--install-terminfo", tmp_path]
    said = subprocess.check_output(command, text=True, stderr=subprocess.STDOUT, umask=0o077)
    assert f"{tmp_path}/s/sun-cmd" in said
    assert sorted(os.listdir(tmp_path / "s")) == ["sun-c", "sun-cmd"]
    assert (tmp_path / "s/sun-c").read_text() == "another terminal's"
    assert (tmp_path / "s/sun-cmd").stat().st_mode & 0o777 == 0o644
    assert b"colors#" in subprocess.check_output(["infocmp", "-A", tmp_path, "sun-cmd"])


def test_without_permission_only_the_copying_goes_through_sudo(tmp_path, monkeypatch):
    (tmp_path / "sudo").write_text('#!/bin/sh\necho "$1 is not allowed" >&2; exit 1\n')
    (tmp_path / "sudo").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    said = []
    with pytest.raises(StartError, match="not installed: install is not allowed"):
        system_terminfo.install(str(tmp_path), said.append)
    assert said[0].startswith("running sudo install ")
