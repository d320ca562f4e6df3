"""Passes a question of ssh's to the front end that started it, and prints the answer."""

import json
import os
import socket
import struct
import sys


def main() -> int:
    question = {"prompt": " ".join(sys.argv[1:]), "style": os.environ.get("SSH_ASKPASS_PROMPT", "")}
    try:
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as front_end:
            front_end.connect("\0" + os.environ["SHL_ASKPASS_SOCKET"])
            _, uid, _ = struct.unpack("iII", front_end.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))
            if uid != os.geteuid():
                return 1
            front_end.send(json.dumps(question).encode())
            answer = front_end.recv(1 << 16)
    except OSError:
        return 1
    sys.stdout.buffer.write(answer)
    return 0 if answer else 1


if __name__ == "__main__":
    sys.exit(main())
