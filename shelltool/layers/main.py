"""The shl command."""

import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import shelltool
from shelltool import __version__
from shelltool.inherited import undo_locale_coercion
from shelltool.layers.group import Launch, LayerError, Result
from shelltool.layers.messages import describe, printable

USAGE = """\
usage: shl [-g NAME] [-e PROGRAM [ARGUMENT ...]]
       shl -g NAME -c COMMAND
       shl --groups [HOST]

  -e PROGRAM ...  start in a layer that runs the program, and end with the last layer
  -g NAME         attach to a group that outlives this terminal, starting it if need be
  -g HOST:NAME    the same for a group on another machine, through ssh
  -c COMMAND      run one shl command on the group
  --groups [HOST] list the groups that are running or saved

Ctrl-Z leads from a layer to the >>> prompt, where help lists the commands."""


class _UsageError(Exception):
    pass


@dataclass(repr=False, eq=False)
class _Options:
    group: str | None = None
    command: str | None = None
    program: list[str] = field(default_factory=list)
    inquiry: str = ""
    host: str | None = None


def main(argv: Sequence[str] | None = None) -> int:
    undo_locale_coercion()
    try:
        status = _run(_parse(list(sys.argv[1:] if argv is None else argv)))
        sys.stdout.flush()
        return status
    except _UsageError as error:
        _complain(f"{error}; see shl --help")
        return 2
    except LayerError as error:
        _complain(str(error))
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as in `shl -c "capture -a x" | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except Exception as fault:
        _complain(describe(fault))
    return 1


def _parse(words: list[str]) -> _Options:
    options = _Options()
    while words:
        word = words.pop(0)
        if word in ("-h", "--help", "--version", "--groups", "--relay"):
            options.inquiry = word
            if word == "--groups" and words and not words[0].startswith("-"):
                options.host = words.pop(0)
        elif word not in ("-g", "-c", "-e"):
            raise _UsageError(f"{word}: unknown {'option' if word.startswith('-') else 'argument'}")
        elif not words:
            raise _UsageError(f"{word} needs an argument")
        elif word == "-g":
            options.group = words.pop(0)
        elif word == "-e":
            options.program, words = words, []
        elif options.command is None:
            options.command = words.pop(0)
        else:
            raise _UsageError("-c takes one command; run shl again for the next")
    if options.command is not None and (options.group is None or options.program):
        raise _UsageError("-c needs -g NAME, and does not go with -e")
    return options


def _run(options: _Options) -> int:
    # Each way imports only what it needs: a script may run shl hundreds of times.
    if options.inquiry == "--groups":
        _print(_list_groups(options.host))
    elif options.inquiry == "--relay":
        from shelltool.layers.remote.relay import serve

        serve(_run_command, _list_groups)
    elif options.inquiry:
        print(f"shl (shelltool) {__version__}" if options.inquiry == "--version" else USAGE)
    elif options.group is not None and options.command is not None:
        result = _run_command(options.group, options.command, _complain)
        if not result.ok:
            raise LayerError(result.text)
        _print(result.text)
    else:
        from shelltool.layers.text_shl.run import run

        return run(options.group, options.program)
    return 0


def _run_command(group: str, line: str, notice: Callable[[str], object]) -> Result:
    if ":" in group:
        from shelltool.layers.remote import script

        return script.run_command(group, line, notice)
    from shelltool.layers.detached.script import run_command

    launch = Launch(term="xterm-256color", columns=80, lines=24, set_prompt=True, shell_integration=True)
    launch.installation = sys.executable, os.path.dirname(shelltool.__path__[0])
    return run_command(group, line, launch, notice)


def _list_groups(host: str | None = None) -> str:
    if host is not None:
        from shelltool.layers.remote import script

        return script.list_groups(host, _complain)
    from shelltool.layers.detached.script import list_groups
    from shelltool.layers.saved.files import summaries

    groups = list_groups()
    saved = summaries(but={group.name for group in groups})
    width = max(map(len, [*saved, *(group.name for group in groups)]), default=0)
    rows = []
    for group in groups:
        state = f"{group.attached} attached" if group.attached else "detached"
        details = f"{state:10}  pid {group.pid}  {' '.join(group.layers)}" if group.pid else "does not answer"
        rows.append(f"{group.name:{width}}  {details}".rstrip())
    rows += [f"{printable(name):{width}}  {'saved':10}  {summary}" for name, summary in saved.items()]
    return "\n".join(rows)


def _print(text: str) -> None:
    if text:
        encoding = sys.stdout.encoding
        print(text.encode(encoding, "replace").decode(encoding))


def _complain(text: str) -> None:
    print(f"shl: {printable(text)}", file=sys.stderr)
