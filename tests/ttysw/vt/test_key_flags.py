"""The stacks of kitty's keyboard flags."""

import pytest

from tests.ttysw.transcript import SUN, XTERM, answer, terminal


@pytest.mark.parametrize("term", [SUN, XTERM])
@pytest.mark.parametrize(
    ("sent", "flags"),
    [
        ("", 0),
        ("[>5u", 5),
        ("[>5u [>u", 0),
        ("[>255u", 31),
        ("[>1u [>3u [<u", 1),
        ("[>1u [>3u [>7u [<2u", 1),
        ("[>1u [<9u", 0),
        ("[=5u", 5),
        ("[=5u [<u", 0),
        ("[>1u [=6;2u [=2;3u [=9;7u", 5),
        ("[>1u [?1049h", 0),
        ("[>1u [?1049h [>8u [?1049l", 1),
        ("[?1049h [>8u [?1049l [?47h", 8),
        ("[>1u [?1049h [>8u c", 0),
        ("[>1u [!p", 0),
        ("[>1u" + " [>2u" * 16 + " [<15u", 2),
        ("[>1u" + " [>2u" * 16 + " [<16u", 0),
    ],
)
def test_the_query_gives_the_top_of_the_visible_stack(term, sent, flags):
    emulator = terminal("".join(f"\x1b{each}" for each in sent.split()), term=term)
    assert answer(emulator, "\x1b[?u") == f"\x1b[?{flags}u"


def test_flags_are_a_sign_of_an_xterm_program():
    assert not terminal("\x1b[>1u", term=SUN, exact_sun=False).terminal.modes.as_sun()
    assert terminal("\x1b[>1u\x1b[<u", term=SUN, exact_sun=False).terminal.modes.as_sun()


def test_a_snapshot_has_both_stacks():
    copy = terminal()
    copy.restore(terminal("\x1b[>1u\x1b[>3u\x1b[?1049h\x1b[>8u").snapshot())
    assert answer(copy, "\x1b[?u\x1b[?1049l\x1b[?u\x1b[<u\x1b[?u") == "\x1b[?8u\x1b[?3u\x1b[?1u"
