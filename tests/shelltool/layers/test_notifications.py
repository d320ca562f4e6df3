import json

from shelltool.layers.group import Notified
from shelltool.layers.notifications import NotificationLimit
from tests.shelltool.layers.support import after, lines_of, run, shl
from ttysw.events import Notification
from ttysw.palette import SCHEMES
from ttysw.vt.modes import SCHEME_REPORTS


def listen(group):
    heard = []
    group.subscribe(lambda e: isinstance(e, Notified) and heard.append((e.layer.name, e.notification.body)))
    return heard


def test_a_flood_is_limited_and_spares_other_layers():
    now, one, other = 0, object(), object()
    limit, text = NotificationLimit(lambda: now), Notification("t")
    assert sum(limit.allows(one, text) for _ in range(100)) == 5
    assert limit.allows(other, text)
    assert limit.allows(one, Notification("", id="a"))
    now = 11
    assert limit.allows(one, text)


def test_a_hidden_layer_notifies_and_shows_progress(group, until, tmp_path):
    heard = listen(group)
    layer = group.create("job", ["sh", "-c", rf"{after('go')}; printf '\033]9;done\a\033]9;4;2;70\a'; cat"])
    group.create("front")
    (tmp_path / "go").touch()
    until(lambda: heard and layer.percent == 70)
    assert heard == [("job", "done")]
    (record,) = json.loads(run(group, "layers --json job").text)
    assert (record["progress"], record["percent"]) == ("failed", 70)


def test_a_detached_group_answers_and_keeps_notifications(attach, until, tmp_path):
    group = attach("work")
    script = rf"stty -icanon -echo; {after('go')}; printf '\033]9;late\a\033[?2048h'; cat -v"
    group.create("job", ["sh", "-c", script])
    group.close()
    (tmp_path / "go").touch()
    assert shl("-g", "work", "-c", "wait job 48;24;80").returncode == 0
    group = attach("work", lines=20)
    heard = listen(group)
    reports = ["^[[48;24;80;384;640t^[[48;20;80;320;640t"]
    until(lambda: heard == [("job", "late")] and lines_of(group.current) == reports)


def test_changes_of_scheme_and_size_are_reported_once(group, until):
    script = r"stty -icanon -echo; printf '\033[?2031;2048h\033[?996n'; cat -v"
    layer = group.create("job", ["sh", "-c", script])
    expected = "^[[48;24;80;384;640t^[[?997;2n"
    until(lambda: lines_of(layer) == [expected])
    layer.channel.terminal.palette.scheme = SCHEMES["dark"]
    group.window_changed()
    group.window_changed()
    group.resize(10, 70)
    layer.channel.send(b".")
    until(lambda: lines_of(layer) == [expected + "^[[?997;1n^[[48;10;70;160;560t."])


def test_reports_end_with_a_killed_program(attach, until, tmp_path):
    (tmp_path / "job").write_text(rf"printf '\033[?2031h'; {after('go')}; kill -9 $$")
    layer = attach().create("a")
    layer.channel.send(b"sh job\r")
    until(lambda: SCHEME_REPORTS in layer.channel.terminal.modes)
    (tmp_path / "go").touch()
    until(lambda: SCHEME_REPORTS not in layer.channel.terminal.modes)
