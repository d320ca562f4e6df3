"""Hints, copy mode and the pager in shl on a real pty."""

from tests.shelltool.layers.support import SWITCH
from tests.shelltool.layers.text_shl.test_split_screen import BOTH, halves, two_cats


def one_cat(terminal, *options):
    user = terminal(*options)
    user.at(">>>")
    user.type("create one cat\rsee 061cf26\r")
    user.until(lambda: user.lines[-2:] == ["see 061cf26"] * 2)
    return user


@BOTH
def test_copy_and_paste_in_a_layer_that_is_alone(terminal, options):
    user = one_cat(terminal, *options)
    user.type(f"{SWITCH}[")
    user.until(lambda: "Copy mode" in user.rows[0])
    user.type(f"?see\rvey{SWITCH}]!\r")
    user.until(lambda: user.lines[-2:] == ["see!"] * 2 and not user.emulator.terminal.alternate)


@BOTH
def test_hints_in_a_split(terminal, options):
    user = two_cats(terminal, *options)
    user.type("see 061cf26\r")
    user.until(lambda: halves(user, 2) == ("", "see 061cf26"))
    user.type(f"{SWITCH}@")
    user.until(lambda: halves(user, 2) == ("", "see a61cf26"))
    user.type("\x1ba")
    user.until(lambda: [halves(user, y)[1] for y in (2, 3)] == ["see 061cf26", "061cf26"])


@BOTH
def test_the_pager_has_the_history_and_gives_the_keyboard_back(terminal, options):
    user = terminal(*options, env={"PAGER": "tr a-z A-Z; false"})
    user.at(">>>")
    user.type("create one cat\rquiet\r")
    user.until(lambda: user.lines[-2:] == ["quiet"] * 2)
    user.type(f"{SWITCH}<")
    user.until(lambda: user.lines[-3:] == ["QUIET", "QUIET", "[Press Return]"])
    user.type("\r")
    user.until(lambda: user.lines[-2:] == ["quiet"] * 2)
    user.type("back\r")
    user.until(lambda: user.lines[-2:] == ["back"] * 2)


def test_the_users_keys_and_mistakes(terminal, tmp_path):
    config = tmp_path / "config"  # a folder called shelltool in the working directory would hide the package
    (config / "shelltool").mkdir(parents=True)
    (config / "shelltool/shortcuts").write_text("shl.copy_mode: Ctrl+Y\nshl.hint: x\n")
    user = terminal(env={"XDG_CONFIG_HOME": str(config)})
    user.until(lambda: "shortcuts:2:unknowncommand" in "".join(user.lines).replace(" ", ""))
    user.type(f"create one cat\r{SWITCH}\x19")
    user.until(lambda: "Copy mode" in user.rows[0])
