"""Parameters, substitutions, arithmetic, field splitting and pathnames: scripts and their exact output."""

import pytest

from tests.shelltool.jsh.scripts import check_dash, check_jsh, needs_dash

AS_DASH = {
    "defaults": ('e=; show ${u-a b} "${u-a b}" ${e-x} ${e:-"y z"} ${e+p} ${e:+q}', "[a][b][a b][y z][p]"),
    "assigning default": ('show ${u=a b} "$u" ${e:=1}', "[a][b][a b][1]"),
    "quotes inside a quoted default": ('''show "${u-'a'}" "${u-"b c"}" "${u-\\}}"''', "['a'][b c][}]"),
    "trimming": (
        "p=a/b.c/d.e; show ${p#*/} ${p##*/} ${p%.*} ${p%%.*} ${p#x}",
        "[b.c/d.e][d.e][a/b.c/d][a/b][a/b.c/d.e]",
    ),
    "quoted trimming pattern": ("""v='*ab'; s='*'; show "${v#"$s"}" "${v##$s}" "${v#'*'a}" """, "[ab][][b]"),
    "lengths": ("v=abc; set a b; show ${#v} ${#} ${##} ${#1} ${#u}", "[3][2][1][1][0]"),
    "positional lists": (
        'set "a b" "" c; show "$@"; show $@; show "$*"; show x"$@"y',
        "[a b][][c]\n[a][b][c]\n[a b  c]\n[xa b][][cy]",
    ),
    "no positional parameters": ('show "$@"; show "$@"""; show "$*"; show ${1+"$@"}', "\n[]\n[]\n"),
    "old guard for the list": ('set "a b" c; show ${1+"$@"} "${u-$@}"', "[a b][c][a b][c]"),
    "tenth parameter": ("set 1 2 3 4 5 6 7 8 9 x; show ${10} $10", "[x][10]"),
    "joining": (
        'set a b; IFS=:-; show "$*"; IFS=; show "$*" $*; unset IFS; show "$*"',
        "[a:b]\n[ab][a][b]\n[a b]",
    ),
    "splitting": (
        "IFS=' :'; v=' a : b::c: '; show $v x:y; v=:; show $v a${v}b",
        "[a][b][][c][x:y]\n[][a][b]",
    ),
    "empty expansions": ("e=; s=' '; show $e $s $e'' $s''$s", "[][]"),
    "tilde": (
        'HOME=/h; v=~:~/a:b~; show ~ ~/x "~" \\~ ~"/y" ~no-such-user $v',
        "[/h][/h/x][~][~][~/y][~no-such-user][/h:/h/a:b~]",
    ),
    "command substitution": (
        'show $(echo a b) "$(echo a; echo; echo)" `echo \\`echo c\\`` "`echo \\"d e\\"`"',
        "[a][b][a][c][d e]",
    ),
    "status of a substitution": (
        "v=$(exit 3); echo $?; v=$(exit 3) true; echo $?; $(exit 4); echo $?",
        "3\n0\n4",
    ),
    "substitutions change nothing": ("v=$(echo ${a=1} $((b=2))); echo ${c=3} | cat; show $a $b $c", "3\n"),
    "a function hides echo in a substitution": ("echo() { printf f; }; v=$(echo a); printf '%s\\n' $v", "f"),
    "arithmetic": (
        "show $((1+2*3)) $((-7/2)) $((-7%3)) $((1<<4|010^0x1)) $((!0&&~0)) $((0?1:2))",
        "[7][-3][-1][25][1][2]",
    ),
    "arithmetic assignment": (
        "a=2; : $((b=a+=3)) $((0&&(c=1))) $((a<<=1)); show $a $b $c $((u+1))",
        "[10][5][1]",
    ),
    "arithmetic expands text first": (
        "e=1+2 n=010 o=+; show $(($e*3)) $(($n+1)) $((1$n)) $((1 $o 2))",
        "[7][9][1010][3]",
    ),
    "arithmetic wraps": ("echo $((9223372036854775807+1))", "-9223372036854775808"),
    "pathnames": (
        "mkdir d; : >b >a >.h >d/c; v='*'; show * */ */? \"*\" $v [!a] z* .h*",
        "[a][b][d][d/][d/c][*][a][b][d][b][d][z*][.h]",
    ),
    "noglob": (": >a; set -f; show *", "[*]"),
    "brackets": (
        "for c in ] - b 5 ^; do case $c in []]) echo 1;; [a\\-]) echo 2;; [a-c]) echo 3;; "
        "[[:digit:]]) echo 4;; *) echo 5; esac; done",
        "1\n2\n3\n4\n5",
    ),
}

BEYOND_DASH = {
    "many stars take no time": (
        "case $(printf %0500d 0) in *0*0*0*0*0*0*0*0*0*0*1*) ;; *) echo no; esac",
        "no",
    ),
}


@pytest.mark.parametrize("name", AS_DASH | BEYOND_DASH)
def test_script(run, name):
    check_jsh(run, *(AS_DASH | BEYOND_DASH)[name])


@needs_dash
@pytest.mark.parametrize("name", AS_DASH)
def test_dash_agrees(run, name):
    check_dash(run, *AS_DASH[name])
