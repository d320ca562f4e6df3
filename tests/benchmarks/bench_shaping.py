"""What a 240x70 screen of shaped text costs to paint, beside a QPlainTextEdit with the same text.

Words are made of random syllables, so a screen has more different ones than prose has. The figures are this
process's CPU time, without parsing. "First" is with the fonts loaded and none of our tiles drawn.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication, QPlainTextEdit
from wcwidth import wcswidth

from tests.benchmarks.bench_widget import TERM, WORDS, shown
from ttysw.qt import Settings, TerminalWidget

OPERATORS = "-> => != == <= >= :: && || ++ /* */ // ... <- |> === (); ); {} [] = +".split()
CONJUNCTS = "क्ष त्र प्र स्त न्द द्व श्र स्व र्म ध्य क्त च्च".split()


def hindi_word(rng):
    letters, vowels = [*"कखगचजटडतथदधनपबभमयरलवशसह" * 3, *CONJUNCTS], ["", "", "", *"ािीुूेैों"]
    return "".join(rng.choice(letters) + rng.choice(vowels) for _ in range(rng.randint(1, 4)))


SAMPLES = {
    "plain": ("DejaVu Sans Mono", lambda rng: rng.choice(WORDS)),
    "Arabic": (
        "DejaVu Sans Mono",
        lambda rng: "".join(rng.choices("ابتثجحخدذرزسشصضطظعغفقكلمنهوي", k=rng.randint(2, 7))),
    ),
    "Hindi": ("DejaVu Sans Mono", hindi_word),
    "ligatures": ("Fira Code", lambda rng: f"{rng.choice(WORDS)} {rng.choice(OPERATORS)}"),
}


def screenful(word, seed):
    rng, rows = random.Random(seed), []
    for _ in range(70):
        words, width = [], 0
        while (width := width + wcswidth(text := word(rng)) + 1) < 240:
            words.append(text)
        rows.append(" ".join(words))
    return rows


def milliseconds(action):
    began = time.process_time()
    action()
    return (time.process_time() - began) * 1000


def repaint(terminal, rows):
    terminal.feed(("\x1b[H" + "\x1b[K\r\n".join(rows) + "\x1b[K").encode())
    return milliseconds(terminal.repaint)


def measure(family, word):
    font, screens = QFont(family, 11), [screenful(word, seed) for seed in range(2)]
    firsts = []
    for spacing in range(4):  # each has the same cells, and a cache of tiles of its own
        settings = Settings(font=font, line_spacing=spacing)
        terminal = shown(TerminalWidget(term=TERM, columns=240, lines=70, settings=settings))
        firsts.append(repaint(terminal, screens[0]))
        later = statistics.median(repaint(terminal, screens[n % 2]) for n in range(1, 12))
        terminal.close()
    editor = QPlainTextEdit("\n".join(screens[0]), font=font, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
    editor.resize(terminal.size())
    shown(editor)
    peer = statistics.median(milliseconds(editor.viewport().repaint) for _ in range(9))
    return statistics.median(firsts[1:]), later, peer


def main():
    if sys.argv[1:] == ["--inside"]:
        application = QApplication([])
        application.setQuitOnLastWindowClosed(False)
        for name, sample in SAMPLES.items():
            first, later, peer = measure(*sample)
            print(
                f"{name:10} first {first:5.1f} ms, later {later:5.1f} ms, {later / peer:.2f}x QPlainTextEdit"
            )
        return
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"QT_QPA_PLATFORM": "xcb", "HOME": home}
        xvfb = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 2400x1400x24"]
        subprocess.run([*xvfb, sys.executable, "-m", __spec__.name, "--inside"], env=environment, check=True)


if __name__ == "__main__":
    main()
