"""docs/sequences.md ends in tables made from the code's own. Run this module to write them again."""

from pathlib import Path

from ttysw.vt import modes
from ttysw.vt.sequences import SUN, XTERM

PAGE = Path(__file__).parents[3] / "docs" / "sequences.md"
MARKER = "<!-- The rest is generated: python -m tests.ttysw.vt.test_sequence_docs -->\n"
HEADINGS = {"controls": "Controls", "escapes": "ESC", "csi": "CSI", "osc": "OSC", "dcs": "DCS"}


def spelling(kind, key, control):
    if kind == "controls":
        return f"^{chr(ord(key) + 64)}"
    if kind == "escapes":
        return f"ESC {' '.join(key)}"
    if kind != "csi":
        return f"{HEADINGS[kind]} {key}{' ;' if key.isdecimal() else ''} text ST"
    marker = key[0] if key[0] in "?>" else ""
    parameters = "n;..." if control.parameters < 0 else ";".join("n" * control.parameters)
    final = key.removeprefix(marker).replace(" ", "SP ")
    return " ".join(filter(None, ["CSI", marker, parameters, final]))


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(text.replace("|", "\\|") for text in line) + " |\n" for line in lines)


def sequence_table(entries):
    rows = {}
    for kind, key, control in entries:
        rows.setdefault((control.name, control.meaning), []).append(f"`{spelling(kind, key, control)}`")
    return table(["Sequence", "Name", "Effect"], [[", ".join(keys), *text] for text, keys in rows.items()])


def generated():
    parts = []
    for kind, heading in HEADINGS.items():
        entries = [(kind, key, control) for key, control in getattr(XTERM, kind).items()]
        parts += [f"## {heading}\n", sequence_table(entries)]
    own = [
        (kind, key, control)
        for kind in HEADINGS
        for key, control in getattr(SUN, kind).items()
        if control != getattr(XTERM, kind).get(key)
    ]
    parts += ["## In the Sun dialect instead\n", sequence_table(own)]
    rows = [[f"`{'?' * mode.private}{mode.number}`", mode.name, "on" * mode.default] for mode in modes.MODES]
    return "\n".join([*parts, "## Modes\n", table(["Mode", "Meaning", "At the start"], rows)])


def test_the_page_lists_what_the_code_does():
    assert PAGE.read_text("utf-8").partition(MARKER)[2] == generated()


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text("utf-8").partition(MARKER)[0] + MARKER + generated(), "utf-8")
