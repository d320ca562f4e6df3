import dataclasses
import os
from pathlib import Path

import pytest

from shelltool.window.config import appearance, catalogue, saved
from shelltool.window.config.fonts import FontName, parse_font
from shelltool.window.config.options import IGNORED, OPTIONS
from shelltool.window.config.values import Geometry, Offset
from ttysw.emulator import Policy
from ttysw.palette import SCHEMES
from ttysw.qt.scrolling import TextSettings
from ttysw.qt.settings import BoldStyle, Settings

ROOT = Path(__file__).parents[4]

XDEFAULTS = "! mine\nTerm.BoldStyle:\tOffset_XY\nwindow.header: \\\n  Größe\n*rows: 50"


def test_each_source_beats_those_before_it(configure, private_home):
    (private_home / ".Xdefaults").write_text("window.rows: 1")
    assert configure().get(catalogue.ROWS) == 1
    (private_home / ".Xresources").write_text("window.rows: 2")
    assert configure().get(catalogue.ROWS) == 2
    assert configure(server="window.rows: 3").get(catalogue.ROWS) == 3
    server = "shelltool.window.rows: 3"
    saved.save({"window.rows": "4"})
    assert configure(server=server).get(catalogue.ROWS) == 4
    assert configure("-xrm", "*rows: 5", server=server).get(catalogue.ROWS) == 5
    assert configure("-Wh", "6", "-xrm", "shelltool*rows: 5").get(catalogue.ROWS) == 6


def test_the_tools_and_instances_have_resources_of_their_own(configure):
    server = "shelltool*rows: 1\ncmdtool*rows: 2\nmail*rows: 3"
    assert configure(server=server).get(catalogue.ROWS) == 1
    assert configure(server=server, tool="cmdtool").get(catalogue.ROWS) == 2
    assert configure("-name", "Mail", server=server).get(catalogue.ROWS) == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_files_as_people_save_them(configure, private_home, warnings, encoding, newline):
    (private_home / ".Xdefaults").write_bytes(XDEFAULTS.replace("\n", newline).encode(encoding))
    config = configure()
    assert [config.get(each) for each in (catalogue.BOLD_STYLE, catalogue.HEADER, catalogue.ROWS)] == [
        4,
        "Größe",
        50,
    ]
    assert warnings == []


def test_unusable_files_and_values_are_named(configure, private_home, warnings):
    (private_home / ".Xdefaults").write_bytes(b"\x7fELF\0\0\0\1" + bytes(range(256)))
    os.mkfifo(private_home / ".Xresources")
    assert configure(server="*rows: 20\nwindow.rows: tall").get(catalogue.ROWS) == 20
    assert ".Xdefaults: not a text file" in warnings[0]
    assert ".Xresources: not a regular file" in warnings[1]
    assert warnings[2].endswith(":2: window.rows is 'tall'; it must be a whole number from 1 to 999")


@pytest.mark.parametrize(
    ("name", "font"),
    [
        ("DejaVu Sans Mono-10.5", FontName("DejaVu Sans Mono", 10.5)),
        ("DejaVu Sans Mono Bold 12", FontName("DejaVu Sans Mono", 12, bold=True)),
        ("xft:Hack:pixelsize=15:antialias=true", FontName("Hack", 15, True)),
        ("IBM 3270:size=9", FontName("IBM 3270", 9)),
        ("lucidasanstypewriter-bold-14", FontName("lucidasanstypewriter", 14, bold=True)),
        ("lucidasans-typewriter", FontName("lucidasans-typewriter")),
        ("-misc-fixed-medium-r-normal--13-120-75-75-c-70-iso8859-1", FontName("fixed", 13, True)),
        ("-b&h-lucidatypewriter-bold-r-*-*-*-140-*-*-*-*-*-*", FontName("lucidatypewriter", 14, bold=True)),
        ("*-courier-medium-r-*-120-*", FontName("courier", 12)),
        ("-*-*-*-*-*-*-*-*-*-*-*-*-*-*", FontName()),
        ("9x15bold", FontName("", 13, True, True)),
        ("fixed", FontName("", 11, True)),
        ("/usr/lib/fonts/fixedwidthfonts/screen.r.14", FontName("screen", 14, True)),
    ],
)
def test_font_names(name, font):
    assert parse_font(name) == font


def test_which_font_and_size_win(configure):
    server = "OpenWindows.MonospaceFont: a-9\nfont.name: b\nOpenWindows.Scale: large\nwindow.scale: small"
    assert configure(server=server).font() == FontName("a", 9)
    assert configure("-Wt", "c", server=server).font() == FontName("c", 14)
    assert configure("-Wx", "medium", server=server).font() == FontName("a", 12)


def test_only_a_modern_font_is_missed(qapp, warnings):
    assert appearance.qt_font(parse_font("dejavusansmono-9"), warnings.append).family() == "DejaVu Sans Mono"
    assert appearance.qt_font(parse_font("lucidasanstypewriter-14"), warnings.append).pointSize() == 14
    assert warnings == []
    appearance.qt_font(parse_font("Nonesuch Mono"), warnings.append)
    assert "no font named 'Nonesuch Mono'" in warnings[0]


def test_colours(configure):
    light, dark = SCHEMES["light"], SCHEMES["dark"]
    assert configure().scheme() == light
    reversed_scheme = configure("-rv").scheme()
    assert (reversed_scheme.foreground, reversed_scheme.background) == (light.background, light.foreground)
    assert reversed_scheme.ansi == dark.ansi
    assert reversed_scheme.cursor != reversed_scheme.background
    assert configure("-bg", "black").scheme().foreground == dark.foreground
    assert configure("-fg", "white").scheme().background == dark.background
    server = "*background: #102030\n*.color1: 1 2 3"
    assert configure(server=server).scheme().ansi[:2] == (dark.ansi[0], 0x010203)
    assert configure("-xrm", "term.colorScheme: OPEN LOOK", server=server).scheme() == SCHEMES["openlook"]


@pytest.mark.parametrize(
    ("arguments", "server", "geometry"),
    [
        ("-Ww 9 -Ws 300 200 -Wp 1 -2", "", Geometry(300, 200, Offset(1), Offset(-2))),
        ("-WG 30x20-0+5 -Ws 1 1 -Wp 1 1", "", Geometry(30, 20, Offset(0, True), Offset(5))),
        ("-Ww 9 -WG +3+4", "", Geometry(None, None, Offset(3), Offset(4))),
        ("-Ww 9 -Wp 1 2", "window.geometry: 30x20+3+4", Geometry(None, 20, Offset(1), Offset(2))),
    ],
)
def test_geometry(configure, arguments, server, geometry):
    assert configure(*arguments.split(), server=server).geometry() == geometry


def test_resources_reach_the_settings(qapp, configure, private_home, warnings):
    (private_home / "keys").write_text("set pagemode\n")
    config = configure(
        server=r"""
        Term.InverseStyle: Same_as_bold
        term.boldStyle: invert
        term.middleButton: Adjust
        term.alternateTtyswrc: ~/keys
        text.delimiterChars: \t,\040
        OpenWindows.Beep: notices
        Text.LineBreak: Wrap_word
        Term.MaxLogFileSize: 5000
        keyboard.deleteChar: \010
        keyboard.deleteLine: ^X
        term.enableEdit: False
        term.reportLabels: off
        """
    )
    settings = appearance.terminal_settings(
        config, appearance.read_key_map(config, warnings.append), warnings.append
    )
    assert (settings.inverse_style, settings.bold_style) == ("same_as_bold", BoldStyle.INVERT)
    assert (settings.middle_button, settings.delimiters, settings.audible_bell) == ("adjust", "\t, ", False)
    assert settings.ttyswrc.page_mode
    assert appearance.text_settings(config) == TextSettings(
        line_break="word", max_log_size=5000, delete_char="\b", delete_line="\x18", read_only=False
    )
    assert Policy(**config.fields(catalogue.POLICY)) == Policy(report_labels="off")
    assert warnings == []


def test_every_setting_has_a_resource():
    def fields(kind):
        return {field.name for field in dataclasses.fields(kind)}

    assert fields(Policy) == set(catalogue.POLICY)
    assert fields(TextSettings) == set(catalogue.TEXT_SETTINGS)
    assert fields(Settings) == {
        *catalogue.SETTINGS,
        "font",
        "scheme",
        "bold_style",
        "ttyswrc",
        "shortcuts",
        "copy_keys",
    }


@pytest.mark.parametrize("page", ["docs/options.md", "packaging/man/shelltool.1"])
def test_the_manual_has_every_option_and_resource(page):
    text = (ROOT / page).read_text().replace("\\-", "-")
    flags = [flag for option in OPTIONS + IGNORED for flag in option.spellings.split()]
    names = [
        name for each in catalogue.ALL if each not in catalogue.ANSI_COLOURS[1:-1] for name in each.names
    ]
    assert [word for word in flags + names if word not in text] == []
