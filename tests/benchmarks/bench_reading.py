"""Reading an 80x24 screen, in CPU time: beside pyte, and beside pyavt and pyghostty if they are installed."""

import time
import timeit
from contextlib import suppress

import pyte

import ttysw

OUTPUT = "".join(f"\x1b[3{n % 7}mword {n}\x1b[0m {'and more text ' * 4}\r\n" for n in range(23))


def microseconds(action):
    return min(timeit.repeat(action, timer=time.process_time, number=100, repeat=9)) * 1e4


def fed(library):
    screen = library.Screen(80, 24)
    library.Stream(screen).feed(OUTPUT)
    return screen


def beside_pyte():
    tasks = {
        "every cell": lambda s: [[s.buffer[y][x] for x in range(80)] for y in range(24)],
        "display": lambda s: s.display,
        "dirty": lambda s: s.dirty.clear(),
        "cursor": lambda s: (s.cursor.x, s.cursor.y),
    }
    screens = fed(ttysw), fed(pyte)
    print(f"{'microseconds':14}{'ttysw':>9}{'pyte':>9}{'ratio':>8}")
    for name, task in tasks.items():
        ours, theirs = (microseconds(lambda s=screen, task=task: task(s)) for screen in screens)
        print(f"{name:14}{ours:9.2f}{theirs:9.2f}{ours / theirs:8.3f}")


def beside_others():
    screen = fed(ttysw)
    readers = {"rows": screen.rows, "runs": screen.runs, "html": screen.html, "svg": screen.svg}
    with suppress(ImportError):
        import avt

        vt = avt.Vt(80, 24)
        vt.feed_str(OUTPUT)
        readers["pyavt text"] = vt.text
    with suppress(ImportError):
        import pyghostty

        terminal = pyghostty.Terminal(cols=80, rows=24)
        terminal.feed(OUTPUT)
        readers["pyghostty text"] = terminal.text
    for name, reader in readers.items():
        print(f"{name:14}{microseconds(reader):9.2f}")


if __name__ == "__main__":
    beside_pyte()
    beside_others()
