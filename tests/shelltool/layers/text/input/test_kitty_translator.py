"""A real terminal's bytes, for a program with kitty's flags. E stands for ESC."""

import pytest

from shelltool.layers.text.input import kitty_translator
from tests.ttysw.transcript import terminal
from ttysw.input.keys import KeyPress


def translate(flags, *reads):
    translator = kitty_translator.KittyTranslator({b"\x1bOA": KeyPress("Up")}, b"\x7f")
    screen = terminal(f"\x1b[>{flags}u").terminal
    sent = b"".join(translator.translate(read.replace("E", "\x1b").encode(), screen) for read in reads)
    return sent.decode().replace("\x1b", "E")


@pytest.mark.parametrize(
    ("flags", "typed", "sent"),
    [
        (1, "aé\r\t\x7f", "aé\r\t\x7f"),
        (1, "\x03ExE", "E[99;5uE[120;3uE[27u"),
        (1, "EOAE[ZE[1;5C", "E[AE[9;2uE[1;5C"),
        (1, "E[27;2;13~E[27;5;105~E[27;6;65~", "E[13;2uE[105;5uE[97;6u"),
        (1, "EOM", "E[13;2u"),
        (1, "E[1089::99;5u", "E[1089;5u"),
        (28, "aA\r", "E[97;;97uE[97:65;2;65uE[13u"),
    ],
)
def test_keys(flags, typed, sent):
    assert translate(flags, typed) == sent


@pytest.mark.parametrize(
    "report", ["E[<0;3;4M", "E[M !!", "E[?62;4c", "E[1;2R", "E[I", "E]11;rgb:0/0/0\a", "EP>|xtermE\\"]
)
def test_reports_are_not_keys(report):
    assert translate(8, f"a{report}a") == f"E[97u{report}E[97u"


@pytest.mark.parametrize("reads", [("E[<0;3", ";4M"), ("E]11;rgb", ":0/0/0\a"), ("E[200~a", "bE[201~")])
def test_a_report_may_come_in_two_reads(reads, monkeypatch):
    monkeypatch.setattr(kitty_translator, "_PATIENCE", 600)
    assert translate(8, *reads, "a") == "".join(reads) + "E[97u"
