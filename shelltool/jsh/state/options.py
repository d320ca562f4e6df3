"""The options of `set` and of the command line."""

from __future__ import annotations

from shelltool.jsh.errors import BuiltinError
from shelltool.jsh.system.locales import _

SET_LETTERS = {
    "a": "allexport",
    "b": "notify",
    "C": "noclobber",
    "e": "errexit",
    "f": "noglob",
    "h": "hashall",
    "m": "monitor",
    "n": "noexec",
    "u": "nounset",
    "v": "verbose",
    "x": "xtrace",
}
INVOCATION_LETTERS = SET_LETTERS | {"c": "command", "i": "interactive", "l": "login", "s": "stdin"}
NAMES = sorted([*SET_LETTERS.values(), "emacs", "ignoreeof", "nolog", "pipefail", "vi"])


class Options:
    def __init__(self) -> None:
        self.allexport = self.notify = self.noclobber = self.errexit = self.noglob = self.hashall = False
        self.monitor = self.noexec = self.nounset = self.verbose = self.xtrace = False
        self.emacs = self.ignoreeof = self.nolog = self.pipefail = self.vi = False
        self.command = self.interactive = self.login = self.stdin = False

    def letters(self) -> str:
        return "".join([letter for letter, name in INVOCATION_LETTERS.items() if getattr(self, name)])

    def update(self, settings: dict[str, bool]) -> None:
        for name, value in settings.items():
            if value and name in ("vi", "emacs"):
                self.vi = self.emacs = False
            setattr(self, name, value)


class OptionWords:
    """The options at the front of `words`, read with the given table of letters."""

    def __init__(self, words: list[str], letters: dict[str, str]) -> None:
        self.settings: dict[str, bool] = {}
        self.listing = ""  # "-" or "+" if an `o` had no name after it
        self.terminator = ""
        self.operands = list(words)
        while self.operands and self.operands[0].startswith(("-", "+")):
            word = self.operands.pop(0)
            if word in ("-", "--"):
                self.terminator = word
                break
            for letter in "l" if word == "--login" and "l" in letters else word[1:]:
                self._read(word, letter, letters)

    def _read(self, word: str, letter: str, letters: dict[str, str]) -> None:
        sign = word[0]
        if letter in letters:
            self.settings[letters[letter]] = sign == "-"
        elif letter != "o":
            raise BuiltinError(_("%s: unknown option") % (word if letter == "-" else sign + letter), 2)
        elif not self.operands:
            self.listing = sign
        elif (name := self.operands.pop(0)) in NAMES:
            self.settings[name] = sign == "-"
        else:
            raise BuiltinError(_("%s: unknown option") % f"{sign}o {name}", 2)
