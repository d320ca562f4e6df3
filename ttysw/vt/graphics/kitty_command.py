"""The keys of a command in kitty's graphics protocol."""

import re

_LETTERS = {"a": "t", "t": "d", "o": "", "d": "a"}  # with their defaults
_SIGNED = "zHV"
_NUMBER = re.compile(r"-?[0-9]{1,10}")


class Command:
    """`command["i"]` is a key's number. Unknown keys are ignored, as the protocol asks."""

    def __init__(self, header: str) -> None:
        self.malformed = False
        self.numbers: dict[str, int] = {}
        self.letters: dict[str, str] = {}
        for item in filter(None, header.split(",")):
            key, _, value = item.partition("=")
            if key in _LETTERS:
                self.letters[key] = value
            elif _NUMBER.fullmatch(value) and (-(1 << 31) if key in _SIGNED else 0) <= int(value) < 1 << 32:
                self.numbers[key] = int(value)
            else:
                self.malformed = True

    def __getitem__(self, key: str) -> int:
        return self.numbers.get(key, 0)

    def letter(self, key: str) -> str:
        return self.letters.get(key, _LETTERS[key])
