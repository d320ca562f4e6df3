"""The environment as the user gave it to us."""

import os
from collections.abc import MutableMapping

_COERCED_LOCALES = ("C.UTF-8", "C.utf8", "UTF-8")  # PEP 538


def undo_locale_coercion(env: MutableMapping[str, str] = os.environ) -> None:
    """In the C locale, or one that is not installed, Python exports an LC_CTYPE of its own as it starts."""
    if env.get("LC_CTYPE") not in _COERCED_LOCALES:
        return
    try:
        with open("/proc/self/environ", "rb") as file:
            entries = os.fsdecode(file.read()).split("\0")
    except OSError:
        return
    given = [entry.partition("=")[2] for entry in entries if entry.startswith("LC_CTYPE=")]
    if given:
        env["LC_CTYPE"] = given[0]
    else:
        del env["LC_CTYPE"]
