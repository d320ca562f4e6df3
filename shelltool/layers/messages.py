"""Text for the user, made from exceptions and from other untrusted sources."""


def describe(fault: BaseException) -> str:
    """One line, fit for a terminal."""
    if isinstance(fault, OSError) and fault.strerror:
        return fault.strerror
    return printable(f"internal error ({type(fault).__name__}: {fault})")[:200]


def printable(text: str) -> str:
    """Text from elsewhere, such as a process's name, with nothing left in it that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)
