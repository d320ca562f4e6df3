"""pyte's interface to the terminal."""
