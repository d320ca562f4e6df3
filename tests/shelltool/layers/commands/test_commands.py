"""The command language, which must be the same for local and detached groups."""

import json
import os

from tests.shelltool.layers.support import run


def names(group):
    return [layer.name for layer in group.layers]


def test_mistakes_get_one_line(group):
    group.create("sea", ["cat"])
    group.create("seal", ["cat"])
    mistakes = {
        "frob": "frob: no such command or layer; type help for a list",
        "se": "se: ambiguous; it could be send or layer sea or layer seal",
        "resume s": "s: ambiguous; it could be sea or seal",
        "create (3)": "(3): the names (1) to (7) and their digits are reserved",
        "create 3": "3: the names (1) to (7) and their digits are reserved",
        "create sea": "sea: there is a layer of that name already",
        "create a\x1bb": "'a\\x1bb': a name is one word of printable characters",
        "create x no-such-program": "cannot run no-such-program: no such program",
        "name sea seal": "seal: there is a layer of that name already",
        "delete sea nosuch": "nosuch: no such layer",
        "block": "usage: block NAME ...",
        "toggle now": "usage: toggle",
        "layers -x": "usage: layers [-l | --json] [NAME ...]",
        "send sea": "usage: send [-n] NAME TEXT",
        "wait sea never 0.01": "sea: 0.01 seconds passed without never",
    }
    results = {line: run(group, line) for line in mistakes}
    assert {line: result.text for line, result in results.items() if not result.ok} == mistakes
    assert run(group, "wait sea (").text.startswith("(: not a regular expression: missing )")
    assert (names(group), group.current.name) == (["sea", "seal"], "seal")


def test_resume_toggle_and_bare_names(group):
    assert not run(group, "resume").ok
    for name in ("one", "two", "cap", "wait"):
        group.create(name, ["cat"])
    steps = [
        *[("one", "one"), ("t", "wait"), ("toggle", "one"), ("2", "two"), ("r o", "one"), ("tw", "two")],
        *[("cap", "cap"), ("wait", "wait"), ("d wait", "cap"), ("resume", "cap"), ("toggle", "two")],
        *[("name dos", "dos"), ("n one uno", "dos"), ("uno", "uno")],
    ]
    assert [(line, run(group, line).ok and group.current.name) for line, _ in steps] == steps


def test_listings(group, until):
    one = group.create("one", ["sleep", "600"])
    group.create("two")
    group.block(one)
    pid = one.channel.pid
    assert run(group, "layers one").text == f"one  {pid}  blocked  sleep"
    _, heading, process = run(group, "l -l 1").text.splitlines()
    assert heading.split() == ["UID", "PID", "PPID", "PGID", "S", "TTY", "TIME", "COMMAND"]
    assert (process.split()[1], process.split()[-2:]) == (str(pid), ["sleep", "600"])
    records = json.loads(run(group, "layers --json").text)
    assert [(each["name"], each["current"], each["blocked"]) for each in records] == [
        ("one", False, True),
        ("two", True, False),
    ]
    assert records[0]["pgid"] == os.getpgid(pid)
    assert run(group, "?").text == run(group, "help").text != ""


def test_send_wait_and_capture(group):
    run(group, "create one stty -echo; seq 30; cat -v")
    assert run(group, "wait one ^30$").ok
    for line in (
        "send one a  'b'",
        "send -n one 'c '",
        r"send one d\x01\e\\\n",
        'send one ""',
        "send one e 5",
    ):
        assert run(group, line).ok
    assert run(group, "wait one 'e 5'").ok
    everything = [*map(str, range(1, 31)), "a  'b'", "c d^A^[\\", "", "e 5"]
    assert run(group, "capture -a one").text.split("\n") == everything
    assert run(group, "capture one").text.split("\n") == everything[-23:]


def test_wait_fails_when_its_layer_goes(group, until):
    one = group.create("one", ["cat"])
    results = []
    group.execute("wait one never", results.append)
    group.execute("wait one cancelled", results.append)()
    group.delete(one)
    until(lambda: results)
    assert [result.text for result in results] == ["one: was deleted before it showed never"]
