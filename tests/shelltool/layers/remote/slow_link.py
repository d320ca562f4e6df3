"""Run a command behind a slow link with deep buffers: slow_link.py ROUND_TRIP BYTES_A_SECOND COMMAND ..."""

import contextlib
import os
import queue
import subprocess
import sys
import threading
import time

PACKET = 1400


def carry(source, sink, delay, rate):
    packets = queue.SimpleQueue()

    def read():
        free_at = 0.0
        with contextlib.suppress(OSError):
            while data := os.read(source, PACKET):
                free_at = max(free_at, time.monotonic()) + len(data) / rate
                packets.put((free_at + delay, data))
        packets.put((0, b""))

    threading.Thread(target=read, daemon=True).start()
    with contextlib.suppress(OSError):
        while (packet := packets.get())[1]:
            time.sleep(max(0, packet[0] - time.monotonic()))
            os.write(sink, packet[1])
    os.close(sink)


if __name__ == "__main__":
    link = float(sys.argv[1]) / 2, float(sys.argv[2])
    child = subprocess.Popen(sys.argv[3:], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    threading.Thread(target=carry, args=(0, child.stdin.fileno(), *link), daemon=True).start()
    carry(child.stdout.fileno(), 1, *link)
    os._exit(child.wait())
