"""Window operations on a real X server, checked against what the server says."""

import re

import pytest

from tests.shelltool.window.x_server import HEIGHT, WIDTH, wait_for, x_server


@pytest.fixture(params=["managed", "bare"])
def desktop(request):
    return request.getfixturevalue(request.param)


def numbers(report):
    return tuple(int(number) for number in re.findall(r";(-?\d+)", report))


def test_moves_and_sizes_are_exact_and_clamped(desktop, start):
    tool = start(desktop, "-Wp", 30, 40, "-Ww", 70, "-Wh", 20)
    assert tool.ask("\x1b[13t\x1b[18t") == "\x1b[3;40;30t\x1b[8;20;70t"
    assert tool.geometry()[:2] == (30, 40)
    for sent, top, left in [("3;120;200", 120, 200), ("3;;7", 120, 7), ("3;55", 55, 7), ("3;0;0", 0, 0)]:
        assert tool.ask(f"\x1b[{sent}t\x1b[13t") == f"\x1b[3;{top};{left}t"
        assert tool.geometry()[:2] == (left, top)

    assert tool.ask("\x1b[3;60;50t\x1b[8;20;61t\x1b[18t\x1b[8;;30t\x1b[18t") == "\x1b[8;20;61t\x1b[8;20;30t"
    assert tool.tty_size() == (20, 30)
    assert tool.ask("\x1b[4;333;555t\x1b[14t\x1b[4;301t\x1b[14t") == "\x1b[4;333;555t\x1b[4;301;555t"
    assert tool.geometry() == (50, 60, 555, 301)
    assert numbers(tool.ask("\x1b[18t")) == tool.tty_size()

    top, left = numbers(tool.ask("\x1b[3;60000;60000t\x1b[13t"))
    assert (left, top) == tool.geometry()[:2]
    assert left < WIDTH and top < HEIGHT
    height, width, *grid = numbers(tool.ask("\x1b[3;0;0t\x1b[8;9999;9999t\x1b[14t\x1b[18t"))
    assert (width, height) == tool.geometry()[2:]
    assert WIDTH - 20 < width <= WIDTH and HEIGHT - 40 < height <= HEIGHT
    assert tuple(grid) == tool.tty_size()

    tool.xdotool("windowsize", tool.id, 400, 300, "windowmove", tool.id, 90, 80)
    wait_for(lambda: numbers(tool.ask("\x1b[14t\x1b[13t")) == (300, 400, *tool.geometry()[1::-1]))
    assert tool.errors() == []


def test_icons_labels_and_stacking(managed, start, tmp_path):
    tool = start(managed, "-Wi", "-Wl", "<b>[*]", "-name", "mail", "-WP", 11, 22, "-geometry", "400x300+5+6")
    assert tool.ask("\x1b[11t") == "\x1b[2t"
    assert tool.property("WM_CLASS") == '"mail", "Shelltool"'
    assert tool.property("_NET_WM_NAME") == tool.property("_NET_WM_ICON_NAME") == '"<b>[*]"'
    assert "starting position for icon: 11, 22" in tool.property("WM_HINTS")
    assert tool.ask("\x1b[8;10;33t\x1b[18t") == "\x1b[8;10;33t"
    for sent, state in [(1, "Normal"), (2, "Iconic"), (1, "Normal")]:
        assert tool.ask(f"\x1b[{sent}t\x1b[11t") == f"\x1b[{sent}t"
        assert state in tool.property("WM_STATE")

    tool.ask("\x1b]Lsmall\x1b\\\x1b]l\x1b\\\x1b[7t")
    wait_for(lambda: tool.property("_NET_WM_ICON_NAME") == '"small"')
    wait_for(lambda: tool.property("_NET_WM_NAME") == "")
    (tool.folder / "my.icon").write_text("/* Format_version=1, Width=32, Height=3 */ 0xFFFF")
    tool.ask("\x1b]Imy.icon\x1b\\\x1b]I/dev/zero\x1b\\")
    icon = ("xprop", "-id", tool.id, "-notype", "32c", "_NET_WM_ICON")
    wait_for(lambda: managed.run(*icon).startswith("_NET_WM_ICON = 32, 3,"))
    assert tool.errors() == ["shelltool: cannot load the icon /dev/zero: not a regular file"]

    other = start(managed, "-geometry", "200x100-0-0")
    other.ask("")
    left, top, width, height = other.geometry()
    assert WIDTH - 5 < left + width <= WIDTH and HEIGHT - 40 < top + height < HEIGHT

    def stack():
        listed = managed.run("xprop", "-root", "_NET_CLIENT_LIST_STACKING")
        return [int(number, 16) for number in re.findall("0x[0-9a-f]+", listed)]

    other.ask("\x1b[6t")
    wait_for(lambda: stack() == [other.id, tool.id])
    other.ask("\x1b[5t")
    wait_for(lambda: stack() == [tool.id, other.id])


def test_without_a_window_manager_nothing_is_iconic(bare, start):
    tool = start(bare, "-Wi", "-Ws", 500, 300)
    assert tool.ask("\x1b[11t\x1b[2t\x1b[11t\x1b[14t") == "\x1b[1t\x1b[1t\x1b[4;300;500t"


def test_a_refusal_is_reported_truthfully(managed, start):
    tool = start(managed, "-term", "xterm-256color")
    full = tool.ask("\x1b[10;1t\x1b[14t\x1b[18t")
    assert tool.geometry() == (0, 0, WIDTH, HEIGHT)
    assert tool.ask("\x1b[8;10;10t\x1b[14t\x1b[18t") == full
    assert tool.ask("\x1b[10;0t\x1b[18t") == "\x1b[8;35;80t"


def test_sizes_are_exact_on_a_scaled_screen(managed, start):
    tool = start(managed, "-Wh", 10, QT_SCALE_FACTOR="1.5")
    assert tool.ask("\x1b[18t") == "\x1b[8;10;80t"
    for size in ("10;81", "21;61", "7;33"):
        assert tool.ask(f"\x1b[8;{size}t\x1b[18t") == f"\x1b[8;{size}t"
    assert tool.ask("\x1b[3;101;77t\x1b[4;301;500t\x1b[13t\x1b[14t") == "\x1b[3;101;77t\x1b[4;301;500t"
    assert tool.geometry() == (77, 101, 500, 301)


def test_interactive_move_and_stretch(managed, start):
    tool = start(managed, "-geometry", "400x300+100+100")
    tool.focus()
    tool.xdotool("mousemove", 200, 200)
    tool.ask("\x1b[3t")
    tool.xdotool("mousemove", 700, 250)
    wait_for(lambda: tool.geometry() == (600, 150, 400, 300))
    tool.xdotool("click", 1, "key", "a")
    assert tool.received(b"a") == "a"

    def stretches():
        tool.ask("\x1b[4t")
        tool.xdotool("mousemove_relative", 3, 2)
        return tool.geometry() != (600, 150, 400, 300)

    wait_for(stretches)
    assert tool.geometry()[:2] == (600, 150)
    tool.xdotool("key", "Escape")
    wait_for(lambda: tool.geometry() == (600, 150, 400, 300))


def test_a_flood_ends_with_its_last_requests(managed, start):
    tool = start(managed)
    step = "\x1b[3;{0};{0}t\x1b[8;{1};{1}t\x1b]l{0}\x1b\\\x1b[5t\x1b[6t\x1b[7t"
    flood = "".join(step.format(n % 100, 20 + n % 9) for n in range(1000))
    tool.ask(flood + "\x1b[3;222;111t\x1b[8;12;34t\x1b]lcalm\x1b\\")
    wait_for(lambda: tool.ask("\x1b[13t\x1b[18t") == "\x1b[3;222;111t\x1b[8;12;34t")
    wait_for(lambda: tool.property("_NET_WM_NAME") == '"calm"')
    assert tool.errors() == []


def test_two_scaled_monitors_make_one_desktop(tmp_path, start):
    with x_server(tmp_path, window_manager=False) as desktop:
        for name, left, output in (("left", 0, "screen"), ("right", WIDTH // 2, "none")):
            desktop.run("xrandr", "--setmonitor", name, f"{WIDTH // 2}/200x{HEIGHT}/300+{left}+0", output)
        tool = start(desktop, "-term", "xterm-256color", "-geometry", "300x200-0-0", QT_SCALE_FACTOR="2")
        assert numbers(tool.ask("\x1b[15t")) == (HEIGHT, WIDTH)
        assert tool.geometry() == (WIDTH - 300, HEIGHT - 200, 300, 200)
