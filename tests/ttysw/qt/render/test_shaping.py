

def test_the_arrows_are_swapped_in_a_right_to_left_paragraph(qtbot):
    terminal = Driven(qtbot, "אב")
    for output in ("", "\n\x1b[2 kאב", "\x1b[?1243l"):
        terminal.print(output)
        terminal.press_keys("Left")
    assert terminal.take_sent() == b"\x1b[D\x1b[C\x1b[D"
