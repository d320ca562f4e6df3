import pytest

from shelltool.window.config import catalogue
from shelltool.window.config.options import IGNORED, OPTIONS, UsageError, parse, usage
from shelltool.window.config.values import BOLD_STYLES


@pytest.mark.parametrize(
    ("arguments", "program"),
    [
        ([], []),
        (["vim", "-C", "-Ww", "9"], ["vim", "-C", "-Ww", "9"]),
        (["-Ww", "9", "ls", "--help"], ["ls", "--help"]),
        (["-T", "-e", "-e", "-odd", "-L"], ["-odd", "-L"]),
        (["--", "-odd"], ["-odd"]),
    ],
)
def test_options_end_at_the_program(arguments, program):
    line = parse("shelltool", arguments)
    assert line.program == program
    assert not (line.console or line.login or line.help)


@pytest.mark.parametrize(
    ("arguments", "typed"),
    [
        (["ls -l"], "ls -l\n"),
        (["ls\\ -l\\ /"], "ls -l /\n"),
        (["ls\\", "-l\\", "/"], "ls -l /\n"),
        (["cat my\\ file"], "cat my\\ file\n"),
        (["date\n"], "date\n"),
        (["first", "-I", "last"], "last\n"),
    ],
)
def test_typed_command(arguments, typed):
    line = parse("shelltool", ["-I", *arguments, "csh"])
    assert (line.typed, line.program) == (typed, ["csh"])


@pytest.mark.parametrize(
    ("spellings", "values", "resource", "expected"),
    [
        ("-Ww -width", "132", catalogue.COLUMNS, 132),
        ("-Wh -height", "50", catalogue.ROWS, 50),
        ("-Ws -size", "640 480", catalogue.HEIGHT, 480),
        ("-Wp -position", "-5 20", catalogue.X, -5),
        ("-Wl -label -title -T", "<b>", catalogue.HEADER, "<b>"),
        ("-Wi -iconic", "", catalogue.ICONIC, True),
        ("+Wi +iconic", "", catalogue.ICONIC, False),
        ("-Wx -scale", "Extra_Large", catalogue.SCALE, 19),
        ("-Wf -foreground_color", "255 0 16", catalogue.FOREGROUND, 0xFF0010),
        ("-Wb -background_color", "1 2 3", catalogue.BACKGROUND, 0x010203),
        ("-fg -foreground", "navy", catalogue.FOREGROUND, 0x000080),
        ("-bg -background", "#ffeedd", catalogue.BACKGROUND, 0xFFEEDD),
        ("-rv -reverse", "", catalogue.REVERSE_VIDEO, True),
        ("+rv +reverse", "", catalogue.REVERSE_VIDEO, False),
        ("-WI -icon_image", "a.icon", catalogue.ICON_IMAGE, "a.icon"),
        ("-WL -icon_label", "a\\nb", catalogue.ICON_LABEL, "a\\nb"),
        ("-WP -icon_position", "7 8", catalogue.ICON_Y, 8),
        ("-Wd -default", "Term.BoldStyle Invert", catalogue.BOLD_STYLE, 8),
        ("-xrm", "*rows:12", catalogue.ROWS, 12),
        ("-term", "xterm-256color", catalogue.TERM_NAME, "xterm-256color"),
        ("-M", "9000", catalogue.TEXT_SETTINGS["max_log_size"], 9000),
        ("-P", "3", catalogue.TEXT_SETTINGS["checkpoint_frequency"], 3),
    ],
)
def test_options_set_their_resources(configure, spellings, values, resource, expected):
    for flag in spellings.split():
        assert configure(flag, *values.split()).get(resource) == expected


def test_bold_styles_by_name_and_number(configure):
    for number, name in enumerate(BOLD_STYLES[:9]):
        for word in (str(number), name, name.upper()):
            assert configure("-B", word).get(catalogue.BOLD_STYLE) == number


def test_toolkit_options_take_their_arguments_and_do_nothing():
    for option in IGNORED:
        for flag in option.spellings.split():
            assert parse("shelltool", [flag, *option.arguments.split(), "vi"]) == parse("shelltool", ["vi"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-Z", "unknown option '-Z'"),
        ("-Wp 1", "-Wp needs X Y"),
        ("-e", "-e needs PROGRAM"),
        ("-Ww 0", "-Ww is '0'; it must be a whole number from 1 to 999"),
        ("-Wh ²", "whole number"),
        ("-B 9", "Offset_X_and_Y_and_XY"),
        ("-Wf 1 2 256", "0 to 255"),
        ("-bg nonesuch", "colour name"),
        ("-term vt52", "sun-cmd"),
        ("-geometry big", "WIDTHxHEIGHT"),
        ("-fn mono-9000", "size is from 4 to 200"),
        ("-xrm term.consoleSource:a\\000", "a file name"),
        ("-xrm nocolon", "name: value"),
        ("-xrm term.boldStile:None", "did you mean term.boldStyle"),
    ],
)
def test_a_bad_option_is_explained(configure, arguments, message):
    with pytest.raises(UsageError, match=message):
        configure(*arguments.split())


def test_help_has_every_option():
    words = usage("cmdtool").replace(",", " ").split()
    assert all(flag in words for option in OPTIONS for flag in option.spellings.split())
