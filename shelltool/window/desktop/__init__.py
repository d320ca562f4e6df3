"""The window system, the console and the rest of the desktop."""
