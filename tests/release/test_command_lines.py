"""The options, resource names, exit statuses and JSON of the release's commands."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from shelltool.window.config import catalogue

BIN = Path(sys.executable).parent
PYTHON = Path(sys.executable).name

# Spellings, arguments, and the resources that they stand for.
RESOURCE_OPTIONS = [
    ("-term", "xterm", "term.name:xterm"),
    ("-B", "8", "term.boldStyle:Invert"),
    ("-M", "9000", "cmdtool.maxLogFileSize:9000"),
    ("-P", "7", "cmdtool.checkpointFrequency:7"),
    ("-Ww -width", "50", "window.columns:50"),
    ("-Wh -height", "9", "window.rows:9"),
    ("-Ws -size", "300 200", "window.width:300 window.height:200"),
    ("-Wp -position", "3 4", "window.x:3 window.y:4"),
    ("-WG -geometry", "300x200+3-4", "window.geometry:300x200+3-4"),
    ("-Wl -label -title -T", "build", "window.header:build"),
    ("-Wi -iconic", "", "window.iconic:True"),
    ("+Wi +iconic", "", "window.iconic:False"),
    ("-Wt -font -fn", "9x15bold", "font.name:9x15bold"),
    ("-Wx -scale", "large", "window.scale:large"),
    ("-fg -foreground", "red", "window.color.foreground:#ff0000"),
    ("-bg -background", "rgb:01/02/03", "window.color.background:#010203"),
    ("-Wf -foreground_color", "1 2 3", "window.color.foreground:#010203"),
    ("-Wb -background_color", "1 2 3", "window.color.background:#010203"),
    ("-rv -reverse", "", "window.reverseVideo:yes"),
    ("+rv +reverse", "", "window.reverseVideo:off"),
    ("-WI -icon_image", "/mail.icon", "icon.pixmap:/mail.icon"),
    ("-WL -icon_label", "mail", "icon.footer:mail"),
    ("-WT -icon_font", "fixed", "icon.font.name:fixed"),
    ("-WP -icon_position", "3 4", "icon.x:3 icon.y:4"),
    ("-Wd -default", "term.margin 9", "term.margin:9"),
]
OTHER_OPTIONS = """
    -I ls -L -C -group work -name mail -Wr :9 -display :9
    -visual x -depth 8 -lc_basiclocale C -lc_displaylang C -lc_inputlang C -lc_numeric C -lc_timeformat C
    -Wg -set_default_color -sync +sync -synchronous +synchronous -Wdr -disable_retained -Wdxio
    -disable_xio_error_handler -Wfsdb -fullscreendebug -Wfsdbs -fullscreendebugserver -Wfsdbp
    -fullscreendebugptr -Wfsdbk -fullscreendebugkbd -Wdpgs -disable_pass_grab_select -WS -defeateventsecurity
"""
# The resources that no option stands for, and the named values of all, between bars.
RESOURCES = """
    term.confirmClose:False openWindows.monospaceFont:Hack-12 text.lineSpacing:10 term.textBlink:False
    openWindows.scale:small|medium|large|extra_large term.name:sun-cmd|sun|sun-color|xterm-256color
    term.boldStyle:Font|None|Offset_X|Offset_Y|Offset_X_and_Y|Offset_XY|Offset_X_and_XY|Offset_Y_and_XY
    term.boldStyle:Offset_X_and_Y_and_XY term.inverseStyle:Enable|Disable|Same_as_bold
    term.underlineStyle:Enable|Disable|Same_as_bold term.cursorShape:block|underline|bar term.cursorBlink:True
    term.colorScheme:light|dark|openlook term.cursorColor:red term.color0:red term.color15:red
    term.saveLines:0|1000000 term.scrollBar:True|False|yes|no|on|off|1|0 openWindows.beep:always|never|notices
    alarm.visible:False text.delimiterChars:,; openWindows.multiClickTimeout:4 term.middleButton:paste|adjust
    term.confirmPaste:False term.useAlternateTtyswrc:False term.alternateTtyswrc:~/keys
    ttysw.eightBitOutput:True ttysw.yieldModifiers:Alt|Meta term.consoleSource:~/log term.allowWindowOps:False
    term.reportLabels:safe|exact|off term.allowClipboard:False term.allowChecksums:True term.enableEdit:False
    term.maxLogFileSize:9000 term.checkpointFrequency:7 text.lineBreak:Wrap_char|Wrap_word|Clip
    text.autoIndent:True text.blinkCaret:False text.enableScrollbar:False text.margin.left:3 text.undoLimit:9
    text.insertMakesCaretVisible:Always|If_auto_scroll text.extrasMenuFilename:~/menu
    keyboard.deleteChar:^H keyboard.deleteWord:^W|\\027 keyboard.deleteLine:^X text.tabWidth:4
"""


def values(config):
    return [config.get(resource) for resource in catalogue.ALL]


def run(line, typed=""):
    program, *arguments = shlex.split(line)
    options = {"capture_output": True, "text": True, "timeout": 60, "start_new_session": True}
    return subprocess.run([BIN / program, *arguments], input=typed, **options)


@pytest.mark.parametrize(("spellings", "arguments", "resources"), RESOURCE_OPTIONS)
def test_an_option_stands_for_resources(configure, spellings, arguments, resources):
    expected = values(configure(*[word for entry in resources.split() for word in ("-xrm", entry)]))
    for spelling in spellings.split():
        assert values(configure(spelling, *arguments.split())) == expected != values(configure())


def test_every_resource_and_named_value_is_read(configure, warnings):
    for entry in RESOURCES.split():
        name, _, choices = entry.partition(":")
        for value in choices.split("|"):
            assert values(configure(server=f"{name}: {value}")) != values(configure()), (name, value)
    assert warnings == []


@pytest.mark.parametrize(
    ("line", "status", "printed"),
    [
        pytest.param(f"shelltool {OTHER_OPTIONS} -version", 0, "shelltool ", id="shelltool's other options"),
        ("shelltool --help -help -h -H -? -WH", 0, "-geometry"),
        ("cmdtool --version", 0, "cmdtool "),
        ("shelltool -Ww wide", 2, ""),
        ("shelltool -- no-such-program", 127, ""),
        ("""shelltool -Ww 132 -Wh 50 -e 'test "$(stty size) $TERM" = "50 132 sun-cmd" && exit 5'""", 5, ""),
        ("cmdtool -I 'exit 6'", 6, ""),
        ("shl --groups", 0, ""),
        ("shl -g absent -c layers", 1, ""),
        ("shl -c layers", 2, ""),
        ("mscreen -s -n 2 -t --version", 0, "mscreen "),
        (
            "jsh -abCefhuvx +m +n -o pipefail -o nolog -o ignoreeof -o vi -o emacs -c 'echo $0 $1' a b",
            0,
            "a b",
        ),
        ("jsh -l --login -n -c 'exit 3'", 0, ""),
        ("jsh --help", 0, "jsh"),
        (f"{PYTHON} -m shelltool.jsh -c 'exit 3'", 3, ""),
    ],
)
def test_a_command_line(line, status, printed):
    done = run(line)
    assert done.returncode == status, done.stderr
    assert printed in done.stdout


def test_jsh_reads_commands_with_arguments():
    assert run("jsh -s one", "echo $1").stdout == "one\n"


def test_shl_ends_with_its_programs_status(terminal):
    assert terminal("-e", "sh", "-c", "exit 4").exit_status() == 4


def test_the_json_of_a_replay():
    done = run(f"{PYTHON} -m ttysw --term xterm-256color --size 2x9 --json -", "hello\x1b[18t")
    expected = {"screen": ["hello", ""], "cursor": [0, 5], "reply": "\x1b[8;2;9t"}
    assert json.loads(done.stdout).items() >= expected.items()
