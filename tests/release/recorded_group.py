"""A stand-in for a group of the release, which answers with what a real one answered.

data/conversation.jsonl was recorded between the release's three clients and its server. Each line has a
request and the messages that followed it. Like the real server, this one ends the conversation at a message
of another version or an unknown kind, and at one that lacks a field.

Its argument is the descriptor of a listening socket. It exits with 0 after `quit`.
"""

import base64
import json
import os
import socket
import struct
import sys
from pathlib import Path

HEADER = struct.Struct("!BBII")  # version, kind, layer, length
HELLO, EXECUTE, INPUT = 1, 2, 7


def load():
    def with_our_pid(fields):  # the recorded numbers may now be other people's processes
        return fields | {"pid": os.getpid()} if "pid" in fields else fields

    lines = (Path(__file__).parent / "data" / "conversation.jsonl").read_text().splitlines()
    return [json.loads(line, object_hook=with_our_pid) for line in lines]


def check_fields(sent, recorded, name):
    """Fields may be added, since the release ignores those that it does not know."""
    if recorded is None or name == "env" or (name == "policy" and sent is None):
        return
    assert type(sent) is type(recorded), f"{name} is {sent!r}, where the release sent {recorded!r}"
    if isinstance(recorded, dict):
        for key, value in recorded.items():
            check_fields(sent.get(key), value, key)
    elif name in ("control_characters", "colours"):
        assert len(sent) == len(recorded), f"{name} has {len(sent)} items"


def requests(peer):
    """Each message as (kind, layer, content). Typing counts as one message, from Return to Return."""
    typed = b""
    with peer.makefile("rb") as stream:
        while header := stream.read(HEADER.size):
            version, kind, layer, length = HEADER.unpack(header)
            assert version == 1, f"the client speaks version {version}"
            body = stream.read(length)
            if kind != INPUT:
                yield kind, layer, json.loads(body) if body else None
            elif (typed := typed + body).endswith(b"\r"):
                yield kind, layer, typed.decode()
                typed = b""


def subject(kind, layer, content):
    """What decides the answer."""
    if kind == INPUT:
        return kind, layer, content
    return kind, content["line"] if kind == EXECUTE else None


def encode(message, request):
    if "base64" in message:
        body = base64.b64decode(message["base64"])
    else:
        fields = message["fields"]
        body = json.dumps(fields | {"id": request["id"]} if "id" in fields else fields).encode()
    return HEADER.pack(1, message["kind"], message["layer"], len(body)) + body


def serve(listener):
    exchanges = {(each["viewer"], subject(*each["request"])): each for each in load()}
    while True:
        with listener.accept()[0] as peer:
            for kind, layer, content in requests(peer):
                if kind == HELLO:
                    viewer = content["viewer"]  # false for a script
                exchange = exchanges[viewer, subject(kind, layer, content)]
                check_fields(content, exchange["request"][2], "the message")
                peer.sendall(b"".join(encode(message, content) for message in exchange["answers"]))
                if subject(kind, layer, content) == (EXECUTE, "quit"):
                    return


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
