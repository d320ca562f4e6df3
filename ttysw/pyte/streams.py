"""In place of `pyte.streams`."""

from ttysw.compat.streams import ByteStream, Stream

__all__ = ["ByteStream", "Stream"]
