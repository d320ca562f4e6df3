"""The command line. Most options are only another way to write a resource."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from shelltool.window.config.resources import Entry, parse_entry


class UsageError(Exception):
    """The command line is wrong. The message is one line."""


class Option(NamedTuple):
    spellings: str
    arguments: str
    meaning: str
    resources: str = ""  # one for each argument, one for them all, or name=value


OPTIONS = (
    Option("-e", "PROGRAM...", "run PROGRAM with the rest of the line as its arguments"),
    Option("-I", "COMMAND", "type COMMAND and Return into the program"),
    Option("-L", "", "run the program as a login shell"),
    Option("-C", "", "show console messages in this window"),
    Option("-B", "STYLE", "bold style, by name or 0 to 8", "term.boldStyle"),
    Option("-term", "NAME", "dialect and TERM: sun-cmd (default), xterm-256color...", "term.name"),
    Option("-group", "[HOST:]NAME", "attach to a group of layers that outlives the window"),
    Option("-M", "BYTES", "most text to keep in the log", "cmdtool.maxLogFileSize"),
    Option("-P", "COUNT", "checkpoint after this many edits", "cmdtool.checkpointFrequency"),
    Option("-Ww -width", "COLUMNS", "width in characters (80)", "window.columns"),
    Option("-Wh -height", "ROWS", "height in characters (35)", "window.rows"),
    Option("-Ws -size", "WIDTH HEIGHT", "size in pixels", "window.width window.height"),
    Option("-Wp -position", "X Y", "position in pixels", "window.x window.y"),
    Option("-WG -geometry", "WxH+X+Y", "size and position, in pixels", "window.geometry"),
    Option("-Wl -label -title -T", "TEXT", "title", "window.header"),
    Option("-Wi -iconic", "", "start as an icon", "window.iconic=True"),
    Option("+Wi +iconic", "", "start open", "window.iconic=False"),
    Option("-Wt -font -fn", "FONT", "font, such as 'DejaVu Sans Mono-11' or an X name", "font.name"),
    Option("-Wx -scale", "SCALE", "small, medium, large or extra_large", "window.scale"),
    Option("-fg -foreground", "COLOUR", "text colour", "window.color.foreground"),
    Option("-bg -background", "COLOUR", "background colour", "window.color.background"),
    Option("-Wf -foreground_color", "R G B", "text colour, 0 to 255 each", "window.color.foreground"),
    Option("-Wb -background_color", "R G B", "background colour, likewise", "window.color.background"),
    Option("-rv -reverse", "", "swap the two colours", "window.reverseVideo=True"),
    Option("+rv +reverse", "", "do not swap them", "window.reverseVideo=False"),
    Option("-WI -icon_image", "FILE", "icon, from an iconedit or PNG file", "icon.pixmap"),
    Option("-WL -icon_label", "TEXT", "icon label", "icon.footer"),
    Option("-WT -icon_font", "FONT", "draw the label on the icon in this font", "icon.font.name"),
    Option("-WP -icon_position", "X Y", "ask for the icon to be put here", "icon.x icon.y"),
    Option("-xrm", "NAME:VALUE", "set a resource"),
    Option("-Wd -default", "NAME VALUE", "set a resource"),
    Option("-name", "NAME", "instance name, for resources and the window manager"),
    Option("-Wr -display", "DISPLAY", "X display"),
    Option("--install-terminfo", "[DIR]", "put our sun-cmd entry in /etc/terminfo, for su and sudo"),
    Option("--help -help -h -H -? -WH", "", "print this text"),
    Option("--version -version", "", "print the version, and whether the core is compiled"),
)

# These configured the XView toolkit itself, and have nothing to act on here.
IGNORED = (
    Option(
        "-visual -depth -lc_basiclocale -lc_displaylang -lc_inputlang -lc_numeric -lc_timeformat", "VALUE", ""
    ),
    Option(
        "-Wg -set_default_color -sync +sync -synchronous +synchronous -Wdr -disable_retained -Wdxio"
        " -disable_xio_error_handler -Wfsdb -fullscreendebug -Wfsdbs -fullscreendebugserver -Wfsdbp"
        " -fullscreendebugptr -Wfsdbk -fullscreendebugkbd -Wdpgs -disable_pass_grab_select -WS"
        " -defeateventsecurity",
        "",
        "",
    ),
)

_BY_SPELLING = {spelling: option for option in OPTIONS + IGNORED for spelling in option.spellings.split()}


@dataclass
class CommandLine:
    tool: str  # shelltool or cmdtool
    program: list[str] = field(default_factory=list)
    may_be_script: bool = False  # -e with one word, which other terminals hand to the shell
    typed: str | None = None
    login: bool = False
    console: bool = False
    group: str | None = None
    name: str | None = None
    display: str | None = None
    install_terminfo: bool = False
    terminfo_directory: str | None = None
    help: bool = False
    version: bool = False
    options: list[Entry] = field(default_factory=list)  # the resources that options stand for
    resources: list[Entry] = field(default_factory=list)  # from -xrm and -Wd


def parse(tool: str, arguments: Sequence[str]) -> CommandLine:
    line = CommandLine(tool)
    words = list(arguments)
    while words and words[0].startswith(("-", "+")):
        flag = words.pop(0)
        if flag == "--":
            break
        option = _BY_SPELLING.get(flag)
        if option is None:
            raise UsageError(f"unknown option {flag!r}; {tool} --help lists the options")
        if flag == "--install-terminfo":
            if len(words) > 1 or any(word.startswith("-") for word in words):
                raise UsageError(f"{flag} takes at most a directory after it")
            line.install_terminfo, line.terminfo_directory = True, words.pop() if words else None
            break
        count = len(option.arguments.split())
        if len(words) < count:
            raise UsageError(f"{flag} needs {option.arguments} after it")
        if flag == "-e":
            line.may_be_script = len(words) == 1
            break
        if flag == "-I":
            line.typed = _take_command(words)
        else:
            _apply(line, option, flag, [words.pop(0) for _ in range(count)])
    line.program = words
    return line


def with_xterm_geometry(line: CommandLine) -> CommandLine:
    """Whoever runs x-terminal-emulator means -geometry 80x24 as xterm does, in characters."""
    options = []
    for entry in line.options:
        if entry.origin == "-geometry" and (size := re.fullmatch(r"=?(\d+)[xX](\d+)(.*)", entry.value)):
            parts = zip(("window.columns", "window.rows", entry.name), size.groups(), strict=True)
            options += [Entry(name, value, entry.origin) for name, value in parts if value]
        else:
            options.append(entry)
    return replace(line, options=options)


def _take_command(words: list[str]) -> str:
    """The manual page has spaces escaped, and the backslashes may or may not have met a shell on the way."""
    command = words.pop(0)
    while command.endswith("\\") and words:
        command += " " + words.pop(0)
    # With a bare space in it, the command is shell text, and its backslashes are for that shell.
    if not re.search(r"(?<!\\) ", command):
        command = command.replace("\\ ", " ")
    return command if command.endswith("\n") else command + "\n"


def _apply(line: CommandLine, option: Option, flag: str, values: list[str]) -> None:
    names = option.resources.split()
    if names and not values:
        name, _, value = names[0].partition("=")
        line.options.append(Entry(name, value, flag))
    elif names:
        values = values if len(names) > 1 else [" ".join(values)]
        line.options += [Entry(name, value, flag) for name, value in zip(names, values, strict=True)]
    match option.spellings.split()[0]:
        case "-L":
            line.login = True
        case "-C":
            line.console = True
        case "-group":
            line.group = values[0]
        case "-name":
            line.name = values[0]
        case "-Wr":
            line.display = values[0]
        case "--help":
            line.help = True
        case "--version":
            line.version = True
        case "-xrm" | "-Wd":
            try:
                line.resources.append(parse_entry(":".join(values), flag))
            except ValueError as error:
                raise UsageError(str(error)) from None


def usage(tool: str) -> str:
    rows = [
        (f"{', '.join(option.spellings.split())} {option.arguments}", option.meaning) for option in OPTIONS
    ]
    width = max(len(synopsis) for synopsis, _ in rows)
    return "\n".join(
        [
            f"usage: {tool} [options] [program [arguments]]",
            "",
            "Run a program, by default $SHELL, in a terminal window. Options end at the program's name.",
            "",
            *(f"  {synopsis:{width}}  {meaning}" for synopsis, meaning in rows),
            "",
            "Options for the XView toolkit itself, such as -visual and -sync, are accepted and ignored.",
            f"The manual page {tool}(1) lists them, and the resources.",
        ]
    )
