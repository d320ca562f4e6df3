"""With dunst, a real notification server, on a bus of the test's own."""

import os
import subprocess
from contextlib import ExitStack

import pytest
from jeepney import DBusAddress, MessageType, Properties, message_bus, new_method_call, new_signal
from jeepney.io.blocking import open_dbus_connection

from shelltool.window.config.sources import Config
from shelltool.window.panel.layer_list import LayerList
from tests.shelltool.window.helpers import see, until
from tests.shelltool.window.x_server import running
from ttysw.palette import SCHEMES

# It names no directory of services, so that the bus starts nothing.
BUS = """<busconfig><type>session</type><listen>unix:abstract={}</listen><policy context="default">
<allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>"""
SERVICE = "org.freedesktop.Notifications"
DUNST = DBusAddress("/org/freedesktop/Notifications", SERVICE, "org.dunstproject.cmd0")
LISTENING = "stty -icanon -echo; printf '{}ready'; cat -v"


@pytest.fixture
def bus(tmp_path, monkeypatch):
    (tmp_path / "bus.conf").write_text(BUS.format(f"shelltool-test-{os.urandom(8).hex()}"))
    command = ["dbus-daemon", f"--config-file={tmp_path}/bus.conf", "--print-address", "--nofork"]
    with running(command, stdout=subprocess.PIPE, text=True) as daemon:
        address = daemon.stdout.readline().strip()
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address)
        with open_dbus_connection(address, auth_timeout=30) as connection:
            yield connection


def ask(bus, message):
    reply = bus.send_and_get_reply(message, timeout=30)
    assert reply.header.message_type is MessageType.method_return, reply.body
    return reply.body


@pytest.fixture
def dunst(bus, bare, tmp_path, qtbot):
    settings = tmp_path / "dunstrc"
    settings.write_text("[global]\nmarkup=full\nicon_position=off\n[urgency_normal]\ntimeout=0\n")
    with ExitStack() as stack:
        env = {**os.environ, "DISPLAY": bare.display}
        stack.enter_context(running(["dunst", "-config", str(settings)], env=env, stderr=subprocess.DEVNULL))
        until(qtbot, lambda: ask(bus, message_bus.NameHasOwner(SERVICE))[0])
        yield lambda: ask(bus, Properties(DUNST).get("displayedLength"))[0][1]


def test_a_hidden_layer_notifies_and_a_click_goes_to_it(bus, dunst, open_tool, qtbot):
    window = open_tool()
    job = window.group.create("job", ["sh", "-c", LISTENING.format("")])
    see(qtbot, job, "ready")
    window.group.create("front")
    job.channel.receive(b"\x1b]99;i=a:d=0:a=report:c=1;<b>make\a\x1b]99;i=a:p=body;<i>1 & 2\a")
    until(qtbot, lambda: dunst() == 1)
    ask(bus, new_method_call(DUNST, "NotificationAction", "u", (0,)))
    until(qtbot, lambda: job.current)
    see(qtbot, job, "^[]99;i=a;^[\\")
    ask(bus, new_method_call(DUNST, "NotificationCloseAll"))
    see(qtbot, job, "^[]99;i=a:p=close;^[\\")
    (entry,) = ask(bus, new_method_call(DUNST, "NotificationListHistory"))[0]
    assert (entry["summary"][1], entry["body"][1]) == ("<b>make", "&lt;i&gt;1 &amp; 2")


def test_an_id_replaces_and_withdraws(dunst, open_tool, qtbot):
    channel = open_tool().group.current.channel
    channel.receive(b"\x1b]99;i=a;one\a\x1b]99;i=a;two\a")
    until(qtbot, lambda: dunst() == 1)
    channel.receive(b"\x1b]99;i=a:p=close;\a")
    until(qtbot, lambda: dunst() == 0)


def test_with_no_bus_the_panel_still_shows_progress(open_tool, qtbot):
    window = open_tool()
    job = window.group.current
    window.group.create("front")
    job.channel.receive(b"\x1b]9;done\a\x1b]9;4;4;40\a")
    until(qtbot, lambda: "paused 40%" in window.findChild(LayerList).item(0).text())
    assert not window.grab().isNull()


def test_the_window_follows_the_desktops_scheme(bus, open_tool, qtbot, monkeypatch):
    monkeypatch.setattr(Config, "desktop_is_dark", False)
    ask(bus, message_bus.RequestName("org.freedesktop.portal.Desktop"))
    window = open_tool("-xrm", "term.colorScheme: desktop")
    job = window.group.create("job", ["sh", "-c", LISTENING.format(r"\033[?2031h")])
    see(qtbot, job, "ready")
    portal = DBusAddress("/org/freedesktop/portal/desktop", interface="org.freedesktop.portal.Settings")
    change = new_signal(
        portal, "SettingChanged", "ssv", ("org.freedesktop.appearance", "color-scheme", ("u", 1))
    )

    def followed():  # the bus may not have taken the window's subscription yet
        bus.send(change)
        return job.channel.terminal.palette.scheme == SCHEMES["dark"]

    until(qtbot, followed)
    see(qtbot, job, "ready^[[?997;1n")
