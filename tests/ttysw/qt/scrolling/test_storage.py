import errno
import os

import pytest

from ttysw.qt.scrolling import storage
from ttysw.system.files import FileError


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "latin-1"])
def test_a_file_is_saved_as_it_was_loaded(tmp_path, encoding, newline):
    path = tmp_path / "file"
    path.write_bytes(f"café{newline}\tau lait".encode(encoding))
    text, file_format = storage.load(path)
    assert text == "café\n\tau lait"
    assert file_format.encode(text, path) == path.read_bytes()


def test_a_character_that_the_encoding_lacks_is_named(tmp_path):
    with pytest.raises(FileError, match="latin-1, has no '→'"):
        storage.Format("latin-1").encode("a → b", tmp_path)


def test_saving_keeps_links_and_permissions(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    storage.save(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o640)


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(fd):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "log"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(FileError, match="log: No space left on device"):
        storage.save(path, b"new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_only_regular_files_are_replaced(tmp_path):
    os.mkfifo(tmp_path / "fifo")
    with pytest.raises(FileError, match="not a regular file"):
        storage.save(tmp_path / "fifo", b"new")


def test_a_checkpoint_follows_no_link_and_is_private(tmp_path):
    other, copy = tmp_path / "other", tmp_path / "notes%%"
    other.write_text("theirs")
    other.chmod(0o644)
    copy.symlink_to(other)
    storage.Checkpoint().write("mine", tmp_path / "notes")
    assert (other.read_text(), copy.read_text(), copy.stat().st_mode & 0o777) == ("theirs", "mine", 0o600)


def test_a_checkpoint_that_cannot_go_beside_its_file_goes_in_the_cache(tmp_path, private_home):
    checkpoint = storage.Checkpoint()
    for text in ("first", "second"):
        checkpoint.write(text, tmp_path / "gone/notes")
    assert [path.read_text() for path in (private_home / ".cache/shelltool").iterdir()] == ["second"]
