from shelltool.window.config.appearance import terminal_settings
from ttysw.ttyswrc import Ttyswrc


def test_a_fallback_font_that_is_not_installed_is_named_and_left_out(qapp, configure, warnings):
    config = configure(server='term.fallbackFonts: "fira code", No Such Sans,\nterm.ligatures: False\n')
    settings = terminal_settings(config, Ttyswrc(), warnings.append)
    assert (settings.fallback_fonts, settings.ligatures) == (("Fira Code",), False)
    assert warnings == ["no font named 'No Such Sans' is installed; leaving it out of term.fallbackFonts"]
