"""The background process of a group. `sockets.connect` starts it with a socket that is listening already."""

import os
import sys

if __name__ == "__main__":
    # As an orphan it is nobody's to wait for, and no terminal can become its own.
    if os.fork() == 0:
        from shelltool.layers.detached.server import serve

        serve(sys.argv[1], int(sys.argv[2]))
    else:
        os._exit(0)
