"""The built-ins: scripts and their exact output."""

import pytest

from tests.shelltool.jsh.scripts import check_dash, check_jsh, needs_dash

AS_DASH = {
    "local": (
        "f() { local a=$1 b; b=2; g; }; g() { show \"$a\" $b; a=9; }; a=0; f 'x y'; show $a $b",
        "[x y][2]\n[0]",
    ),
    "export": (
        "v='a b'; export e=$v u; printenv e; u=1; printenv u; unset e; e=2; printenv e || echo no",
        "a b\n1\nno",
    ),
    "local options": ("f() { local -; set -f; }; : >a; f; show *", "[a]"),
    "shift leaves a loop's words alone": ('set a b; for i in "$@"; do shift; echo $i; done', "a\nb"),
    "read keeps inner blanks": (
        'echo \' a  b  c \' >f; read x y <f; IFS= read z <f; show $x "$y" "$z"',
        "[a][b  c][ a  b  c ]",
    ),
    "wait": ("(exit 3) & a=$!; (exit 4) & wait $!; echo $?; wait $a; echo $?; wait 1; echo $?", "4\n3\n127"),
    "eval and dot": (
        "echo 'v=$1; return 3; echo no' >f; set x; . ./f; echo $? $v; false; eval; eval 'echo $?'",
        "3 x\n0",
    ),
    "read": (
        "printf ' a  b\\\\ c  d \\nx\\\\\\ny\\\\z\\nlast' >f; { read a b c; read d; "
        'read -r e || show "$a" "$b" "$c" $d $e; } <f',
        "[a][b c][d][xyz][last]",
    ),
    "read with separators": (
        'for l in a:b: a:b:: a::b a; do echo $l | { IFS=: read x y; show "$x" "$y"; }; done',
        "[a][b]\n[a][b::]\n[a][:b]\n[a][]",
    ),
    "read takes one line": ("printf 'a\\nb\\n' | tee f | { read v; cat; }; { read v; cat; } <f", "b\nb"),
    "getopts": (
        "while getopts :ab: o -ab1 -x -b 2 -- -a; do show $o $OPTARG; done; echo $OPTIND",
        "[a]\n[b][1]\n[?][x]\n[b][2]\n6",
    ),
    "cd": (
        "mkdir -p a/b; ln -s a/b l; t=$PWD; cd l; show ${PWD#$t}; cd ..; cd -P l; "
        "show ${PWD#$t}; cd - >/dev/null; CDPATH=a; cd b >/dev/null; show ${PWD#$t}",
        "[/l]\n[/a/b]\n[/a/b]",
    ),
    "test": (
        "t() { test \"$@\"; printf $?; }; : >f; t; t -n; t ! ''; t -f f; t -s f; t 2 -gt 10; "
        "t = = =; t a -a '' -o b; t ! \\( a = b \\); t f -ef f; echo",
        "1000110000",
    ),
    "echo": (r"echo -n 'a\tb\0101'; echo 'c\cd'; echo -e", "a\tbAc-e"),
    "printf": (
        r"printf '%5s|%-3d|%03x|%#o|%.2s|%c|%b|%+.1f|%*d|%%\n' a 1 255 8 abc de 'x\ty' 2.25 3 \'A",
        "    a|1  |0ff|010|ab|d|x\ty|+2.2| 65|%",
    ),
    "printf reuses its format": (
        "printf '%s=%d,' a 0x10 b; printf '%u %a\\n' -1 1.5",
        "a=16,b=0,18446744073709551615 0x1.8p+0",
    ),
    "command": ("f() { :; }; command f 2>&-; echo $?; command shift 9 2>&- || echo on", "127\non"),
    "type": ("f() { :; }; type cd f", "cd is a shell builtin\nf is a shell function"),
    "umask": ("umask 027; umask -S; umask g+w,o=r; umask", "u=rwx,g=rx,o=\n0003"),
    "ulimit -r": ("ulimit -r 0; ulimit -r", "0"),
    "ulimit": ("ulimit -Sn 50; ulimit -n; ulimit -f 8; ulimit", "50\n8"),
    "set and shift": (
        'set -- a \'b c\' d; shift 2; show "$@"; set -f; s=$(set +o); set +f; eval "$s"; '
        "case $- in *f*) echo f; esac",
        "[d]\nf",
    ),
    "listed variables read back": (
        'v="a\'b c"; export v; s=$(export -p); unset v; eval "$s"; printenv v',
        "a'b c",
    ),
}

BEYOND_DASH = {
    "saving traps": ("trap 'echo a' INT; echo \"$(trap)\"", "trap -- 'echo a' INT"),
    "read to a delimiter": ("printf 'a b\\0c' | { read -d '' v; show \"$v\"; }", "[a b]"),
    "command -v": (
        "f() { :; }; alias a=b; command -v f cd a if; command -v no-such || echo $?",
        "f\ncd\nalias a='b'\nif\n1",
    ),
    "source with arguments": ("echo 'echo $1' >f; set a; source ./f b; echo $1", "b\na"),
    "job ids in a script": (
        "sleep 99 & jobs; kill %sleep; wait %1; echo $?",
        "[1] + Running                     sleep 99\n143",
    ),
}


@pytest.mark.parametrize("name", AS_DASH | BEYOND_DASH)
def test_script(run, name):
    check_jsh(run, *(AS_DASH | BEYOND_DASH)[name])


@needs_dash
@pytest.mark.parametrize("name", AS_DASH)
def test_dash_agrees(run, name):
    check_dash(run, *AS_DASH[name])
