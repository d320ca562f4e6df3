import re
import shutil
import sys
from pathlib import Path

import pytest

from shelltool.layers import command_watch
from shelltool.layers.group import Notified
from shelltool.layers.shell_integration import integrate
from ttysw.buffer.cells import PROMPT
from ttysw.view.failures import failed_rows
from ttysw.view.viewport import Viewport

JSH = str(Path(sys.executable).with_name("jsh"))
FISH_CONFIG = ".config/fish/config.fish"
PROMPTS = {
    "bash": {".bashrc": "PS1='ready> '", ".bash_profile": ". ~/.bashrc"},
    "zsh": {".zshrc": "PS1='ready> '"},
    "fish": {FISH_CONFIG: "set fish_greeting; function fish_prompt; echo 'ready> '; end"},
    "jsh": {".profile": "PS1='ready> '"},
}


@pytest.fixture
def start(attach, private_home, monkeypatch):
    monkeypatch.setenv("PS1", "ready> ")
    for name in ("ZDOTDIR", "XDG_DATA_HOME", "SHELLOPTS", "SHELLTOOL_INTEGRATION", "HISTFILE"):
        monkeypatch.delenv(name, raising=False)
    # Or fish starts a program in the background to make them.
    (private_home / ".local/share/fish/generated_completions").mkdir(parents=True)

    def start(shell, files, name=None, **settings):
        for path, text in files.items():
            (private_home / path).parent.mkdir(parents=True, exist_ok=True)
            (private_home / path).write_text(text + "\n")
        group = attach(name, **{"shell_integration": True, "set_prompt": False, **settings})
        return group.create(argv=[JSH if shell == "jsh" else shutil.which(shell)])

    return start


@pytest.fixture
def run(until):
    """Types each command at a prompt of its own, and waits for the prompt after the last."""

    def run(layer, *commands):
        reader = layer.channel.terminal.reader

        def prompts():
            text = reader.text().rstrip()
            return text.count("ready>") if text.endswith("ready>") else 0

        until(prompts)
        for command in commands:
            before = prompts()
            layer.channel.send(command.encode() + b"\r")
            until(lambda before=before: prompts() > before)

    return run


@pytest.mark.parametrize(
    ("shell", "login", "name"),
    [*((shell, False, None) for shell in PROMPTS), ("bash", True, "work"), ("zsh", True, None)],
)
def test_prompts_output_and_failures_are_marked(start, run, until, tmp_path, shell, login, name):
    (tmp_path / "50% off").mkdir()
    layer = start(shell, PROMPTS[shell], name, login=login)
    run(layer, "cd 50*", "sh -c 'echo bad; exit 3'", "")
    until(lambda: layer.failed)
    run(layer, "echo good")
    until(lambda: not layer.failed)
    screen = layer.channel.terminal
    rows = screen.reader.rows(padded=False)
    marked = [y for y in range(screen.lines) if screen.reader.line_flags(y) & PROMPT]
    assert marked == [y for y, row in enumerate(rows) if row.startswith("ready>")]
    assert [rows[y] for y in failed_rows(screen, 0)] == ["bad", "ready> sh -c 'echo bad; exit 3'"]
    assert screen.reader.text_between(*Viewport(screen).command_output()) == "good"
    assert screen.directory == str(tmp_path / "50% off")


STATE = {
    "bash": "{ echo $0 $- $order; shopt; set +o; env; declare -p HISTFILE MAILCHECK PS1 ENV; } >state 2>&1",
    "zsh": "{ echo $0 $- $order ${ZDOTDIR-none} $PS1; setopt; env; } >state",
    "fish": "begin; echo $order; status is-login; echo $status; env; end >state",
    "jsh": "{ echo $- $order; env; } >state",
}
FILES = {
    "bash": (".bashrc", ".bash_login", ".profile"),
    "zsh": (".zshenv", ".zprofile", ".zshrc", ".zlogin"),
    "fish": (FISH_CONFIG,),
    "jsh": (".profile",),
}


@pytest.mark.parametrize("login", [False, True])
@pytest.mark.parametrize("shell", STATE)
def test_start_up_files_run_as_they_do_without_it(start, run, tmp_path, monkeypatch, shell, login):
    monkeypatch.setenv("ENV", "/dev/null")
    note = "set -a order {}" if shell == "fish" else 'order="$order {}"'
    files = {name: f"{note.format(name)}\n{next(iter(PROMPTS[shell].values()))}" for name in FILES[shell]}
    states = []
    for integrated in (False, True):
        run(start(shell, files, login=login, shell_integration=integrated, columns=200), STATE[shell])
        states.append(sorted(re.sub(r"/dev/pts/\d+", "", (tmp_path / "state").read_text()).splitlines()))
    assert states[0] == states[1]


@pytest.mark.parametrize(
    ("limit", "hidden", "told"), [(0, True, ["cat failed in job"]), (0, False, []), (3600, True, [])]
)
def test_a_long_command_that_ends_out_of_sight_notifies(attach, monkeypatch, limit, hidden, told):
    monkeypatch.setattr(command_watch, "LONG_SECONDS", limit)
    group, events = attach(), []
    group.subscribe(events.append)
    layer = group.create("job", ["cat"])
    layer.channel.receive(b"\x1b]133;C\a")
    if hidden:
        group.create(argv=["cat"])
    layer.channel.receive(b"\x1b]133;D;2\a\x1b]133;D;2\a")
    assert [event.notification.title for event in events if isinstance(event, Notified)] == told


def test_zsh_reads_the_users_own_zdotdir(start, run, private_home, monkeypatch):
    monkeypatch.setenv("ZDOTDIR", str(private_home / "z"))
    layer = start("zsh", {"z/.zshenv": "a=one", "z/.zshrc": "PS1='ready> '"})
    run(layer, "echo $a-${ZDOTDIR:t}")
    assert "one-z" in layer.channel.terminal.reader.text()


@pytest.mark.parametrize("assignment", ["", "export "])
def test_a_prompt_command_still_sees_the_status(start, run, until, assignment):
    layer = start("bash", {".bashrc": assignment + """PROMPT_COMMAND='PS1="$? ready> ";'"""})
    run(layer, "(exit 7)")
    until(lambda: layer.failed)
    assert "7 ready>" in layer.channel.terminal.reader.text()
    run(layer, 'PS1="${PS1#* }" bash --norc', "(exit 8)")
    text = layer.channel.terminal.reader.text()
    assert "shelltool" not in text
    assert ("8 ready>" in text) or not assignment


@pytest.mark.parametrize(
    ("argv", "env"),
    [
        (["bash"], {"SHELLTOOL_INTEGRATION": "off"}),
        (["bash"], {"POSIXLY_CORRECT": "1"}),
        (["bash", "--norc"], {}),
        (["zsh", "-c", "true"], {}),
        (["fish", "script"], {}),
        (["sh"], {}),
    ],
)
def test_what_is_left_alone(argv, env):
    after = dict(env)
    assert (integrate(argv, after, login=False), after) == (argv, env)
