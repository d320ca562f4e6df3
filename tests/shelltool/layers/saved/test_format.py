import gzip
import io
import json
from pathlib import Path

import pytest

from shelltool.layers.saved import format
from shelltool.layers.saved.files import GroupFiles
from tests.shelltool.layers.saved.support import do, layers, result_of

# Every release must restore this file. Never write it again: add another for a new version.
SAMPLE = Path(__file__).with_name("saved-v1.gz")
LINE, _, SNAPSHOTS = gzip.decompress(SAMPLE.read_bytes()).partition(b"\n")


def edited(layer=(), **fields):
    values = json.loads(LINE)
    values["layers"][0].update(layer)
    return gzip.compress(json.dumps(values | fields).encode() + b"\n" + SNAPSHOTS, 1)


def install(data):
    path = Path(GroupFiles("work").own.path)
    path.parent.mkdir(parents=True)
    path.write_bytes(data)
    return path


def test_the_sample_of_version_1_is_restored():
    install(SAMPLE.read_bytes())
    do("restore")
    assert layers("number", "name", "directory", "visible", "current") == [
        (1, "edit", "/usr", True, True),
        (2, "log", "/etc", True, False),
        (3, "(3)", "/", False, False),
    ]
    assert do("capture -a edit").startswith("".join(f"{n}\n" for n in range(1, 41)) + "red 日本語\n")
    assert "It was running: tail -f /dev/null" in do("capture -a log").replace("\n", "")


def test_unknown_fields_are_ignored():
    assert format.read(io.BytesIO(edited({"new": 1}, other=[]))) == format.read(io.BytesIO(edited()))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "it is damaged"),
        (edited(version=2), "a later shelltool wrote it"),
        (edited({"name": 7}), "its field name is missing or wrong"),
    ],
    ids=["empty", "later", "field"],
)
def test_a_file_that_cannot_be_read_is_explained_and_left_alone(data, reason):
    path = install(data)
    result = result_of("restore")
    assert not result.ok
    assert f"cannot read {path}: {reason}" in result.text
    assert path.read_bytes() == data


def test_no_damage_goes_unnoticed():
    whole = SAMPLE.read_bytes()
    expected = format.read(io.BytesIO(whole))
    for at in range(0, len(whole), 7):
        for data in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x10]) + whole[at + 1 :]):
            try:
                assert format.read(io.BytesIO(data)) == expected  # gzip has bits that mean nothing
            except format.FormatError:
                continue


@pytest.mark.parametrize(
    "value", [None, True, -1, 0, 2, 1 << 70, 0.5, "", "\ud800\0", [], [1], {}], ids=ascii
)
def test_any_value_in_any_field_is_read_or_refused(value):
    for name in (*json.loads(LINE), *json.loads(LINE)["layers"][0]):
        try:
            group, snapshots = format.read(io.BytesIO(edited({name: value}, **{name: value})))
        except format.FormatError:
            continue
        assert len(group.layers) == len(snapshots) == 3
