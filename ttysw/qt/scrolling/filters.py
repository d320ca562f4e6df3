"""The filters that OpenWindows' Extras menus call: `python filters.py NAME ARGUMENT...`.

This runs as a script, so it imports nothing of ours.
"""

import re
import sys
from collections.abc import Callable, Sequence

_C_NOISE = re.compile(r'/\*.*?(?:\*/|\Z)|//[^\n]*|"(?:\\.|[^"\\\n])*"|\'(?:\\.|[^\'\\\n])*\'', re.DOTALL)


def capitalize(text: str, arguments: Sequence[str]) -> str:
    """capitalize [-u | -l | -c]"""
    option = arguments[0] if arguments else "-c" if text.islower() else "-l" if text.isupper() else "-u"
    if option == "-c":
        return re.sub(r"\w[\w'’]*", lambda word: word[0].capitalize(), text)
    return {"-u": str.upper, "-l": str.lower}[option](text)


def shift_lines(text: str, arguments: Sequence[str]) -> str:
    """shift_lines [-t] COUNT"""
    tabs = "-t" in arguments
    (count,) = [int(argument) for argument in arguments if argument != "-t"] or [1]

    def shift(match: re.Match[str]) -> str:
        width = max(0, len(match[0].expandtabs()) + count * (8 if tabs else 1))
        return "\t" * (width // 8) + " " * (width % 8) if tabs else " " * width

    return re.sub(r"(?m)^[ \t]*(?=\S)", shift, text)


def insert_brackets(text: str, arguments: Sequence[str]) -> str:
    """insert_brackets LEFT RIGHT"""
    left, right = map(_unescape, arguments)
    return left + text + right


def remove_brackets(text: str, arguments: Sequence[str]) -> str:
    """remove_brackets LEFT RIGHT"""
    left, right = map(_unescape, arguments)
    match = re.fullmatch(rf"(?s)(\s*){re.escape(left)}(.*){re.escape(right)}(\s*)", text)
    return "".join(match.groups()) if match else text


def indent(text: str, arguments: Sequence[str]) -> str:
    """indent"""
    # Braces in strings and comments do not count. NUL marks the lines that are inside a comment.
    bare = _C_NOISE.sub(
        lambda noise: "_" * noise[0].startswith(('"', "'")) + "\n\0" * noise[0].count("\n"), text
    )
    lines = []
    depth = parentheses = 0
    hanging = False  # the line before was an if, else or loop without braces
    for line, raw_code in zip(text.split("\n"), bare.split("\n"), strict=True):
        code = raw_code.strip("\0 \t")
        if code.startswith("#"):
            lines.append(line.strip())
            continue
        outdented = bool(re.match(r"}|case\b|default\s*:", code))
        level = depth - outdented + (parentheses > 0) + (hanging and not code.startswith("{"))
        untouched = raw_code.startswith("\0") or not line.strip()
        lines.append(line.rstrip() if untouched else "    " * level + line.strip())
        depth = max(0, depth + code.count("{") - code.count("}"))
        parentheses = max(0, parentheses + code.count("(") - code.count(")"))
        if code:
            hanging = not parentheses and bool(re.search(r"\b(?:(?:if|for|while)\b.*\)|else|do)$", code))
    return "\n".join(lines)


def _unescape(argument: str) -> str:
    return argument.replace("\\n", "\n").replace("\\t", "\t")


FILTERS: dict[str, Callable[[str, Sequence[str]], str]] = {
    function.__name__: function
    for function in (capitalize, shift_lines, insert_brackets, remove_brackets, indent)
}

if __name__ == "__main__":
    chosen = FILTERS[sys.argv[1]]
    try:
        sys.stdout.buffer.write(
            chosen(sys.stdin.buffer.read().decode(errors="replace"), sys.argv[2:]).encode()
        )
    except (KeyError, ValueError):
        sys.exit(f"usage: {chosen.__doc__}")
