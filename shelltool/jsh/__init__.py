"""jsh, a POSIX shell with job control. The command is the public interface; these modules are not.

`syntax` parses text into a tree, and `execution` and `expansion` turn each tree into closures once.
Start-up time is mostly imports, so whatever `jsh -c :` loads avoids re, typing, enum and dataclasses,
and the rest is imported where it is first needed.
"""
