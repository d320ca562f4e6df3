"""The emulator: the parser, the modes and the terminal's state, in both dialects."""
