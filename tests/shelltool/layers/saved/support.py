import json
import os
import signal

from shelltool.layers.detached.script import list_groups, run_command
from shelltool.layers.group import Launch
from tests.shelltool.layers.support import eventually, is_running


def result_of(line, notices=None, **settings):
    """As `shl -g work -c` does, without a new process."""
    launch = Launch(term="xterm-256color", columns=80, lines=24, set_prompt=True, **settings)
    return run_command("work", line, launch, ([] if notices is None else notices).append)


def do(*lines):
    for line in lines:
        result = result_of(line)
        assert result.ok, result.text
    return result.text


def layers(*fields):
    return [tuple(layer[field] for field in fields) for layer in json.loads(do("layers --json"))]


def server_pid():
    (group,) = list_groups()
    return group.pid


def end_server(number=signal.SIGTERM):
    pid = server_pid()
    os.kill(pid, number)
    eventually(lambda: not is_running(pid))
