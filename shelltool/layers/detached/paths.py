"""Which directory a process keeps its groups in, and whose groups are ours."""

import contextlib
import os
from collections.abc import Mapping


def directory_path(env: Mapping[str, str] = os.environ) -> str:
    runtime = env.get("XDG_RUNTIME_DIR", "")
    # After su, the variable may still name the directory of the user who logged in.
    with contextlib.suppress(OSError):
        if os.path.isabs(runtime) and os.stat(runtime).st_uid == os.geteuid():
            return os.path.join(runtime, "shelltool")
    return temporary_path(env)


def temporary_path(env: Mapping[str, str] = os.environ) -> str:
    """The directory for when there is no runtime directory. A logout leaves it alone."""
    temporary = env.get("TMPDIR", "")
    return os.path.join(temporary if os.path.isabs(temporary) else "/tmp", f"shelltool-{os.geteuid()}")


def shares_our_groups(env: Mapping[str, str]) -> bool:
    """Logins come with and without a runtime directory, but one who names another means to be apart."""
    ours, theirs = directory_path(), directory_path(env)
    if ours == theirs:
        return True
    if env.get("HOME") != os.environ.get("HOME"):
        return False
    runtime = env.get("XDG_RUNTIME_DIR", "")
    if os.path.isabs(runtime) and not os.path.exists(runtime):
        return True
    return temporary_path(env) == temporary_path() and temporary_path() in (ours, theirs)
