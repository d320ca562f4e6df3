"""Images in the window beside konsole: how soon a large one appears, and how fast a film plays.

A program in the terminal writes an image, and then watches the X server's frame buffer until a mark in the
image's corner is there. For the film it offers 60 frames a second, and counts the different ones that show.
"""

import base64
import io
import json
import mmap
import os
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import threading
import time
from pathlib import Path

from PIL import Image

from tests.benchmarks import race
from tests.ttysw import pictures

ENTRANTS = {
    "shelltool": [str(Path(sys.executable).parent / "shelltool"), "-Ws", "1990", "1200"],
    "konsole": ["konsole", "--nofork", "--qwindowgeometry", "1990x1290+0+0", "-e"],
}
ROUNDS = 3
MARK = 240  # pixels each way, which is enough to reach past any menu bar
MARKS = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0), (255, 0, 255), (0, 255, 255)]
FILM_FRAMES = 120


def photograph(width, height, mark):
    detail = Image.effect_mandelbrot((width, height), (-0.8, 0, -0.6, 0.15), 200)
    ramp = Image.linear_gradient("L").resize((width, height))
    picture = Image.merge("RGB", [detail, ramp, Image.effect_noise((width, height), 6)])
    picture.paste(mark, (0, 0, MARK, MARK))
    return picture


def png(picture):
    out = io.BytesIO()
    picture.save(out, "PNG", compress_level=1)
    return out.getvalue()


def sixel(picture):
    return subprocess.run(
        ["img2sixel", "-d", "none"], input=png(picture), capture_output=True, check=True
    ).stdout


def kitty(picture):
    return pictures.apc(f"a=T,i=1,q=2,f=24,s={picture.width},v={picture.height}", picture.tobytes()).encode()


def iterm(picture):
    data = png(picture)
    return b"\x1b]1337;File=inline=1;size=%d:%s\a" % (len(data), base64.b64encode(data))


PROTOCOLS = [sixel, kitty, iterm]


def inside(folder):
    mode = termios.tcgetattr(0)
    mode[3] &= ~(termios.ICANON | termios.ECHO)
    termios.tcsetattr(0, termios.TCSANOW, mode)
    with open(folder / "Xvfb_screen0", "rb") as file:
        screen = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
    header = struct.unpack_from(">25I", screen)  # of an XWD file
    at = header[0] + 12 * header[19] + 200 * header[12] + 4 * 100

    def seen():
        colour = tuple(255 if level > 215 else 0 if level < 40 else 1 for level in screen[at : at + 3][::-1])
        return colour if colour in MARKS else None

    def clear():
        race.send_and_wait(b"\x1b_Ga=d,d=A\x1b\\\x1b[H\x1b[2J")
        time.sleep(0.7)

    def play(frames):
        for number in range(FILM_FRAMES):
            time.sleep(max(0, began + number / 60 - time.perf_counter()))
            race.send_and_wait(b"\x1b[H" + frames[number % len(frames)])

    time.sleep(2)  # for the window to finish starting
    figures = {}
    for name in (protocol.__name__ for protocol in PROTOCOLS):
        data = (folder / name).read_bytes()
        clear()
        began = time.perf_counter()
        race.send_and_wait(data)
        while not seen() and time.perf_counter() < began + 10:
            time.sleep(0.002)
        figures[f"{name} ms"] = (time.perf_counter() - began) * 1000 if seen() else float("nan")
        player = threading.Thread(
            target=play, args=[[path.read_bytes() for path in folder.glob(f"{name}-*")]]
        )
        clear()
        began, shown, last = time.perf_counter(), 0, None
        player.start()
        while player.is_alive():
            if (colour := seen()) and colour != last:
                shown, last = shown + 1, colour
            time.sleep(0.003)
        figures[f"{name} fps"] = shown / (time.perf_counter() - began)
    (folder / "result").write_text(json.dumps(figures))


def run_once(command, folder, display):
    env = os.environ | {"DISPLAY": display, "HOME": str(folder), "QT_QPA_PLATFORM": "xcb"}
    program = [sys.executable, "-m", "tests.benchmarks.bench_images", str(folder)]
    (folder / "result").unlink(missing_ok=True)
    subprocess.run([*command, *program], env=env, capture_output=True, timeout=600)
    return json.loads((folder / "result").read_text())


def main():
    laps = {name: [] for name in ENTRANTS}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        for protocol in PROTOCOLS:
            (folder / protocol.__name__).write_bytes(protocol(photograph(1920, 1080, MARKS[0])))
            for number, mark in enumerate(MARKS):
                (folder / f"{protocol.__name__}-{number}").write_bytes(protocol(photograph(640, 360, mark)))
        with race.virtual_screen(f"2000x1300x24 -fbdir {folder}") as display:
            for _ in range(ROUNDS):
                for entrant, command in ENTRANTS.items():
                    laps[entrant].append(run_once(command, folder, display))
    print(f"{'':12}{'shelltool':>10}{'konsole':>10}{'ratio':>10}")
    for key in laps["shelltool"][0]:
        ours, theirs = (statistics.median(lap[key] for lap in own) for own in laps.values())
        print(f"{key:12}{ours:10.0f}{theirs:10.0f}{ours / (theirs or float('nan')):10.2f}")
    print("Milliseconds for 1920x1080, and frames a second at 640x360. nan: the image never appeared.")


if __name__ == "__main__":
    inside(Path(sys.argv[1])) if sys.argv[1:] else main()
