"""kitty's graphics protocol: `APC G keys ; base64 ST`. Data comes only in the command, never from a file."""

import re
import zlib

from ttysw.images.image import Image
from ttysw.images.limits import MAX_DATA, MAX_FILE, ImageError, check_size
from ttysw.images.transfer import Incoming, Transfer
from ttysw.vt.graphics import kitty_placements
from ttysw.vt.graphics.kitty_command import Command
from ttysw.vt.graphics.placing import store_of
from ttysw.vt.terminal import Terminal

PROTOCOL = "kitty"
HEADER = re.compile(rb"[^;]*;")
_PNG = 100
_SLACK = 4096  # bytes that a program may send beyond its pixels
_FIRST_CHOSEN_ID = 1 << 31  # far from those that programs pick


def begin(incoming: Incoming, header: str) -> bool:
    """Take a string's keys, and say whether its data belongs to the transfer."""
    header, transfer = header.removesuffix(";"), incoming.transfer
    under_way = transfer is not None and transfer.protocol == PROTOCOL
    if under_way and header == "m=1":
        incoming.last = False
        return True
    command = Command(header)
    incoming.last = not command["m"]
    if transfer and under_way and _continues(command, transfer):
        if command["q"] and not transfer.header.endswith(quiet := f",q={command['q']}"):
            transfer.header = transfer.header.removesuffix(",q=1").removesuffix(",q=2")[:_SLACK] + quiet
        return True
    incoming.transfer = Transfer(PROTOCOL, header, 0)
    try:
        incoming.transfer.limit = _limit(command)
    except ImageError as error:
        incoming.transfer.fail(str(error))
    return True


def _continues(command: Command, transfer: Transfer) -> bool:
    """Some programs repeat keys in each chunk. But one that was interrupted must not spoil the next image."""
    if command.numbers.keys() <= {"m", "q"} and not command.letters:
        return True
    first = Command(transfer.header)
    same = all(first[key] == value for key, value in command.numbers.items() if key not in "mq")
    return same and command.letters.items() <= first.letters.items()


def _limit(command: Command) -> int:
    """The most data that the command can need. This refuses an image before any of it is kept."""
    action = command.letter("a")
    if command.malformed or (command["i"] and command["I"]):
        raise ImageError("EINVAL:the keys are malformed, or have both an id and a number")
    if action in ("p", "d"):
        return _SLACK
    if action not in ("t", "T", "q"):
        raise ImageError("ENOTSUP:animation and unknown actions are not supported")
    if command.letter("t") != "d":
        raise ImageError("ENOTSUP:only direct transmission is supported")
    if command.letter("o") not in ("", "z") or command["f"] not in (0, 24, 32, _PNG):
        raise ImageError("EINVAL:unknown format or compression")
    if command["f"] == _PNG:
        return MAX_FILE
    check_size(command["s"], command["v"])
    return min(_raw_size(command) * (2 if command.letter("o") else 1) + _SLACK, MAX_DATA)


def _raw_size(command: Command) -> int:
    return (3 if command["f"] == 24 else 4) * command["s"] * command["v"]


def end(terminal: Terminal, transfer: Transfer) -> None:
    command = Command(transfer.header)
    action, image_id, answer = command.letter("a"), command["i"], "OK"
    try:
        _limit(command)
        image_id = _carry_out(terminal, command, transfer) or image_id
    except ImageError as error:
        answer = str(error)
    if (command["i"] or command["I"]) and action != "d" and command["q"] < (1 if answer == "OK" else 2):
        names = {"i": image_id, "I": command["I"], "p": command["p"]}
        keys = ",".join(f"{key}={value}" for key, value in names.items() if value)
        terminal.reply(f"\x1b_G{keys};{answer}\x1b\\")


def _carry_out(terminal: Terminal, command: Command, transfer: Transfer) -> int:
    """Returns the image's id."""
    store, action = store_of(terminal), command.letter("a")
    if action == "d":
        kitty_placements.delete(terminal, command)
        return 0
    if action == "p":
        store.make_room()
        image = kitty_placements.find_image(terminal, command["i"], command["I"])
        if image is None:
            raise ImageError("ENOENT:there is no such image")
    else:
        image = _image(command, transfer)
        if action == "q":
            return 0
        image.id, image.number, image.alternate = command["i"], command["I"], terminal.alternate
        if image.number:
            store.serial += 1
            image.id = _FIRST_CHOSEN_ID + store.serial % _FIRST_CHOSEN_ID
            while (image.alternate, image.id) in store.named:
                image.id = image.id % 0xFFFFFFFF + 1
        store.add(image)
    if action != "t":
        kitty_placements.show(terminal, image, command)
    return image.id


def _image(command: Command, transfer: Transfer) -> Image:
    data = transfer.finish()
    if transfer.error:
        raise ImageError(transfer.error)
    size = MAX_FILE if command["f"] == _PNG else _raw_size(command)
    if command.letter("o"):
        data = _inflate(data, size)
    if command["f"] == _PNG:
        from ttysw.images import files

        header = files.read_header(data, ("PNG",))
        return Image(header.width, header.height, "file", data, header.opaque)
    if len(data) < size:
        raise ImageError("ENODATA:there is too little data for that size")
    data = data[:size]
    if command["f"] == 24:
        return Image(command["s"], command["v"], "rgb", data, True)
    # Only the frames of a film, which have no id, gain from being known to be opaque.
    opaque = not (command["i"] or command["I"]) and data[3::4].count(255) == size // 4
    return Image(command["s"], command["v"], "rgba", data, opaque)


def _inflate(data: bytes, most: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        inflated = inflater.decompress(data, most)
        if not inflater.eof and inflater.decompress(inflater.unconsumed_tail, 1):
            raise ImageError("EFBIG:the data inflates to more than the image's size")
    except zlib.error as error:
        raise ImageError("EINVAL:the data cannot be inflated") from error
    return inflated
