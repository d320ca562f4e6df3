"""What the shell needs of the operating system: byte strings, locales, descriptors and signals."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    import signal
else:
    import _signal as signal  # the public module only adds enums, at a third of our start-up time

__all__ = ["signal"]
