"""Qt counts positions in a text in UTF-16 units, where Python counts characters."""


def units(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
