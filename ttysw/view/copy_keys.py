"""Copy mode's keys. Both sets always work, and the chosen one decides the few keys that are in both."""

import os


def _table(keys: dict[str, str]) -> dict[str, str]:
    return {key.replace("Space", " "): command for command, names in keys.items() for key in names.split()}


_VI = _table(
    {
        **{"left": "h Left", "right": "l Right", "up": "k Up", "down": "j Down"},
        **{"next_word": "w", "previous_word": "b", "word_end": "e"},
        **{"next_big_word": "W", "previous_big_word": "B", "big_word_end": "E"},
        **{"line_start": "0 Home", "indentation": "^", "line_end": "$ End"},
        **{"previous_paragraph": "{", "next_paragraph": "}", "previous_prompt": "[", "next_prompt": "]"},
        **{"first_line": "g Ctrl+Home", "last_line": "G Ctrl+End", "top": "H", "middle": "M", "bottom": "L"},
        **{"page_up": "Ctrl+b PgUp", "page_down": "Ctrl+f PgDn", "half_up": "Ctrl+u", "half_down": "Ctrl+d"},
        **{"scroll_up": "Ctrl+y", "scroll_down": "Ctrl+e"},
        **{"find": "f", "find_back": "F", "till": "t", "till_back": "T"},
        **{"search": "/", "search_back": "?", "next_match": "n", "previous_match": "N"},
        **{"select": "v Space", "select_lines": "V", "select_block": "Ctrl+v", "other_end": "o"},
        **{"copy": "y Return", "copy_line": "Y", "quit": "q"},
    }
)
_EMACS = _table(
    {
        **{"left": "Ctrl+b", "right": "Ctrl+f", "up": "Ctrl+p", "down": "Ctrl+n"},
        **{"after_word": "Alt+f Ctrl+Right", "previous_word": "Alt+b Ctrl+Left"},
        **{"line_start": "Ctrl+a", "indentation": "Alt+m", "after_line": "Ctrl+e"},
        **{"previous_paragraph": "Alt+{", "next_paragraph": "Alt+}"},
        **{"first_line": "Alt+<", "last_line": "Alt+>", "page_up": "Alt+v", "page_down": "Ctrl+v"},
        **{"search": "Ctrl+s", "search_back": "Ctrl+r"},
        **{"set_mark": "Ctrl+Space Ctrl+@", "select_block": "R", "other_end": "Ctrl+x"},
        **{"copy": "Alt+w Ctrl+w"},
    }
)
STYLES = {"vi": _EMACS | _VI, "emacs": _VI | _EMACS}


def commands_by_key(style: str) -> dict[str, str]:
    """With no style, the user's editor decides."""
    editor = os.environ.get("VISUAL") or os.environ.get("EDITOR", "")
    return STYLES[style or ("emacs" if "emacs" in editor else "vi")]
