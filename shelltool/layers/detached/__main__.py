"""The background process of a group. `sockets.connect` starts it with a socket that is listening already.

An upgrade executes it with a third argument: the descriptor of the group's state.
"""

import os
import sys

if __name__ == "__main__":
    # As an orphan it is nobody's to wait for, and no terminal can become its own.
    if len(sys.argv) > 3 or os.fork() == 0:
        from shelltool.layers.detached.process import serve

        serve(sys.argv[1], *map(int, sys.argv[2:4]))
    else:
        os._exit(0)
