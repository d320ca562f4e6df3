"""The programs: shelltool and cmdtool, shl, mscreen and jsh."""

# Nothing is imported here, because jsh pays for it at every start.
__version__ = "1.1.0"
