import sys
from pathlib import Path

import pytest

import shelltool
from shelltool.layers.group import LayerRemoved, Notice
from tests.shelltool.layers.saved.support import do, layers, result_of, server_pid
from tests.shelltool.layers.support import counter, eventually, lines_of, run, shl
from ttysw.vt import modes

ROOT = Path(shelltool.__path__[0]).parent


def installation(folder, code):
    """Our own code, after something else that runs as the package is imported."""
    package = folder / "shelltool"
    package.mkdir()
    ours = (ROOT / "shelltool" / "__init__.py").read_text()
    path = f"import sys\nsys.path.append({str(ROOT)!r})\n__path__.append({shelltool.__path__[0]!r})"
    (package / "__init__.py").write_text(f"{ours}\n{path}\n{code}\n")
    return sys.executable, str(folder)


def test_programs_screens_and_clients_go_through_an_upgrade(attach, until, tmp_path):
    group = attach("work")
    count = group.create("count", counter(tmp_path / "stop"))
    run(group, "split right shell")
    shell, events = group.current, []
    group.subscribe(events.append)
    until(lambda: len(lines_of(count)) > 30)
    fields = "number", "name", "pgid", "tty", "current", "lines", "columns", "visible"
    before, pid = layers(*fields), server_pid()
    do("keep nothing")
    newer = installation(tmp_path, "__version__ = '99'")
    assert result_of("upgrade", installation=newer).text == "upgraded to shelltool 99"
    assert do("keep") == "nothing"
    until(lambda: run(group, "layers").ok)
    assert run(group, "upgrade").text == "upgraded to shelltool 99"  # a front end names no installation
    assert (layers(*fields), server_pid()) == (before, pid)
    (tmp_path / "stop").touch()
    until(lambda: lines_of(count)[-1] == "end")
    *numbers, _ = lines_of(count)
    assert numbers == [str(n) for n in range(int(numbers[0]), int(numbers[-1]) + 1)]
    do("send shell exit 7")
    until(lambda: LayerRemoved(shell, 7) in events)
    assert not [event for event in events if isinstance(event, Notice)]


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("import missing", "No module named 'missing'"),
        ("raise SystemExit", "it ended without a word"),
        ("import ttysw.vt.snapshot as s\ns.parse = None", "not callable"),
    ],
    ids=["import", "silent", "state"],
)
def test_a_broken_installation_costs_nothing(code, reason, tmp_path):
    do("create one cat")
    before = layers("pgid")
    result = result_of("upgrade", installation=installation(tmp_path, code))
    assert not result.ok
    assert result.text.startswith("work runs on as it was")
    assert reason in result.text
    do("send one hello", "wait one hello\\nhello")
    assert layers("pgid") == before


def test_held_output_unread_input_and_ended_layers_are_kept(attach, until, tmp_path):
    do("create ended sh -c 'echo last; exit 3'")
    eventually(lambda: layers("exit_status") == [(3,)])
    group = attach("work", options=(modes.PAGE_MODE,))
    paged = group.create("paged", ["sh", "-c", "seq 30; exec cat"])
    until(lambda: paged.channel.page_stopped)
    group.close()
    wait = "while [ ! -e go ]; do sleep 0.01; done"
    do(f"create slow stty raw -echo; echo ready; {wait}; head -c 100000 | wc -c; cat", "wait slow ready")
    do("send -n slow " + "x" * 100_000)
    do(f"create blocked {wait}; echo through; cat", "resume slow", "block blocked")
    assert shl("-g", "work", "-c", "upgrade").stdout == f"upgraded to shelltool {shelltool.__version__}\n"
    assert layers("name", "exit_status", "blocked") == [
        ("ended", 3, False),
        ("paged", None, False),
        ("slow", None, False),
        ("blocked", None, True),
    ]
    assert do("capture ended") == "last"
    assert "30" not in do("capture paged")
    (tmp_path / "go").touch()
    do("wait slow '100000'", "unblock blocked", "wait blocked through", "send -n paged x", "wait paged '30'")
    assert do("capture -a paged").split()[:30] == [str(n) for n in range(1, 31)]


def test_a_text_terminal_and_a_waiting_script_carry_on(terminal):
    do("create one")
    script = terminal("-g", "work", "-c", "wait one 42x")
    user = terminal("-g", "work")
    user.in_layer("one")
    do("upgrade")
    user.until(lambda: "1 attached" in shl("--groups").stdout)
    user.type("echo $((6 * 7))x\r")
    user.see("42x")
    assert script.exit_status() == 0
