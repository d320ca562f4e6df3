import os

import pytest

from ttysw.system.files import MAX_FILE_SIZE, FileError, cache_directory, read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_editors_file(tmp_path, encoding, ending):
    (tmp_path / "file").write_bytes(f"größe{ending}two".encode(encoding))
    assert read_text(tmp_path / "file") == "größe\ntwo"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "No such file"),
        (os.mkfifo, "not a regular file"),
        (lambda path: path.write_bytes(b"\x7fELF\x02\x01\0\0\0\0\xff"), "not a text file"),
        (lambda path: path.write_bytes(b"x" * (MAX_FILE_SIZE + 1)), "larger than"),
    ],
)
def test_a_file_that_cannot_be_used_is_named(tmp_path, make, cause):
    make(tmp_path / "file")
    with pytest.raises(FileError, match=f"file: {cause}"):
        read_text(tmp_path / "file")


@pytest.mark.parametrize("value", ["", "cache", "./cache", "~/cache"])
def test_a_relative_cache_directory_is_ignored(value, private_home, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", value)
    assert cache_directory() == f"{private_home}/.cache/shelltool"
