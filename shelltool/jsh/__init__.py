"""jsh, a POSIX shell with job control. The command is the public interface; these modules are not.

Text travels source -> lexer -> parser -> tree, and `execution` turns each tree into closures once.
Start-up time is mostly imports, so whatever `jsh -c :` loads avoids re, typing, enum and dataclasses,
and the rest is imported where it is first needed.
"""
