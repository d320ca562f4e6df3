"""Scripts and their exact output. Where dash agrees, it is run too, as a check on the expectation."""

import shutil

import pytest

DASH = shutil.which("dash")
SHOW = "show() { for word do printf '[%s]' \"$word\"; done; echo; }\n"

AS_DASH = {
    "quoting": (r"""show a\ b 'c\d' "e\f\$\"" '' a^b $ "$" """, '[a b][c\\d][e\\f$"][][a^b][$][$]'),
    "line continuation": ("a\\\nb=1; sh\\\now $a\\\nb &\\\n& show 'x\\\ny'", "[1]\n[x\\\ny]"),
    "comments": ("show a#b #c\\\nshow $#", "[a#b]\n[0]"),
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
    "grammar inside a substitution": ("show $(case a in a) echo b;; esac # )\n) $( (echo c) ) $()", "[b][c]"),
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
    "here-documents": ("v=1; cat <<A; cat <<-'B'\n$v \\$v \"\\\n\"\nA\n\t$v\\\n\tB", '1 $v ""\n$v\\'),
    "long here-document": ("v=$(printf %0200000d 0); wc -c <<E\n$v\nE", "200001"),
    "here-document in a substitution": ('show "$(cat <<E\na)\nE\n)"', "[a)]"),
    "redirections": (
        "echo a >f; echo b >>f; exec 3<f; cat <&3; { echo c >&2; } 2>&1 >/dev/null; cat <>f",
        "a\nb\nc\na\nb",
    ),
    "a closed descriptor is closed again": (
        "{ :; } 5>f; { echo a >&5; } 2>/dev/null || echo closed",
        "closed",
    ),
    "noclobber": ("set -C; echo a >f; { echo b >f; } 2>/dev/null || echo c >|f; : >/dev/null; cat f", "c"),
    "pipelines": (
        "echo a | tr a b | cat; false | true; echo $?; ! true | false; echo $?; yes | head -1",
        "b\n0\n0\ny",
    ),
    "much output into a pipe": ("printf %0200000d 0 | wc -c", "200000"),
    "and-or": ("false && echo a || echo b; true || echo c && echo d", "b\nd"),
    "if": (
        "if false; then echo a; elif (exit 2); then :; else echo $?; fi; if false; then :; fi; echo $?",
        "2\n0",
    ),
    "loops": (
        "for a in 1 2 3; do until false; do [ $a = 1 ] && continue 2; echo $a; break 9; done; done",
        "2",
    ),
    "status of a loop": (
        "for a in 1; do (exit 3); done; echo $?; false; for a in; do :; done; echo $?; "
        "false; for a in 1; do echo $?; done; while break; do :; done; echo $?; "
        "for a in 1 2; do [ $a = 2 ] && continue; false; done; echo $?",
        "3\n0\n1\n0\n0",
    ),
    "functions": (
        "f() { echo $# $1; return 3; }; set x; f a b; echo $? $1; unset -f f; g() (exit 4); g; echo $?",
        "2 a\n3 x\n4",
    ),
    "local": (
        "f() { local a=$1 b; b=2; g; }; g() { show \"$a\" $b; a=9; }; a=0; f 'x y'; show $a $b",
        "[x y][2]\n[0]",
    ),
    "temporary assignments": (
        "a=1 b=$a printenv b; f() { printenv a; }; a=2 f; a=3 true; show $a; a=4 :; show $a",
        "1\n2\n\n[4]",
    ),
    "export": (
        "v='a b'; export e=$v u; printenv e; u=1; printenv u; unset e; e=2; printenv e || echo no",
        "a b\n1\nno",
    ),
    "local options": ("f() { local -; set -f; }; : >a; f; show *", "[a]"),
    "break in a dot script": ("echo break >f; for i in 1; do . ./f; echo no; done; echo out", "out"),
    "shift leaves a loop's words alone": ('set a b; for i in "$@"; do shift; echo $i; done', "a\nb"),
    "eval sees a new alias": ("a() { echo f; }; for i in 1 2; do eval a; alias a='echo b'; done", "f\nb"),
    "read keeps inner blanks": (
        'echo \' a  b  c \' >f; read x y <f; IFS= read z <f; show $x "$y" "$z"',
        "[a][b  c][ a  b  c ]",
    ),
    "exit trap set in the background": ("trap 'echo a' EXIT >/dev/null & wait", "a"),
    "allexport": ("set -a; v=1; set +a; w=2; printenv v w; :", "1"),
    "aliases": (
        "alias a='show ' b='x y' show='show 1' c='if true; then'\na b b\nc echo z; fi",
        "[1][x][y][b]\nz",
    ),
    "errexit": (
        "set -e; false && :; ! true; if false; then :; fi; f() { false; echo a; }; f || :; "
        "(false) || echo b; trap 'echo $?' 0; (exit 3); echo no",
        "a\nb\n3",
    ),
    "traps": (
        "trap 'echo t; false' USR1; kill -USR1 $$; echo $?; trap; trap - USR1; trap",
        "t\n0\ntrap -- 'echo t; false' USR1",
    ),
    "exit trap": (
        "trap 'echo a' EXIT; (echo b); (trap 'echo c' EXIT; /bin/echo d); /bin/echo e",
        "b\nd\nc\ne\na",
    ),
    "exit trap outlives a redirection": ("{ trap 'echo a' EXIT; } >/dev/null", "a"),
    "wait": ("(exit 3) & a=$!; (exit 4) & wait $!; echo $?; wait $a; echo $?; wait 1; echo $?", "4\n3\n127"),
    "background input": ("echo a | { cat & wait; }; echo b", "b"),
    "eval and dot": (
        "echo 'v=$1; return 3; echo no' >f; set x; . ./f; echo $? $v; false; eval; eval 'echo $?'",
        "3 x\n0",
    ),
    "script without a first line": ("echo 'echo $0 $1 $v $e' >f; chmod +x f; v=1; e=2 ./f a", "./f a 2"),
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
    "trace": ("{ set -x; v=1; echo a; set +x; } 2>&1", "+ v=1\n+ echo a\na\n+ set +x"),
    "other shells' forms are harmless until reached": (
        "if false; then echo ${v//a/b} ${v[1]} $((2**3)); fi; echo a",
        "a",
    ),
    "errors obey the redirections round them": (
        "(eval 'if' 2>/dev/null); ({ : ${u?}; } 2>/dev/null); echo a",
        "a",
    ),
}

BEYOND_DASH = {
    "dollar quotes": (r"show $'a\tb\x41\101\'\cA'", "[a\tbAA'\x01]"),
    "case falls through": ("case a in a) echo 1;& b) echo 2;; c) echo 3; esac", "1\n2"),
    "pipefail": ("set -o pipefail; (exit 3) | (exit 4) | true; echo $?", "4"),
    "line numbers": ("echo $LINENO\n\nf() {\necho $((LINENO))\n}; f", "2\n5"),
    "a subshell that looks like arithmetic": ("echo $((echo a); echo b)", "a b"),
    "descriptors above nine": ("{ exec 10>f 11>g; echo a >&10; } >/dev/null; echo b; cat f", "b\na"),
    "saving traps": ("trap 'echo a' INT; echo \"$(trap)\"", "trap -- 'echo a' INT"),
    "read to a delimiter": ("printf 'a b\\0c' | { read -d '' v; show \"$v\"; }", "[a b]"),
    "command -v": (
        "f() { :; }; alias a=b; command -v f cd a if; command -v no-such || echo $?",
        "f\ncd\nalias a='b'\nif\n1",
    ),
    "hashall": ("set -h; f() { if :; then cat; fi; }; hash | sed 's|.*/||' | grep cat", "cat"),
    "source with arguments": ("echo 'echo $1' >f; set a; source ./f b; echo $1", "b\na"),
    "job ids in a script": (
        "sleep 99 & jobs; kill %sleep; wait %1; echo $?",
        "[1] + Running                     sleep 99\n143",
    ),
    "a background function lets go of a pipe": (
        "f() { sleep 99; :; }; v=$(f >/dev/null 2>&1 & { f; } >/dev/null 2>&1 &); echo a",
        "a",
    ),
    "many stars take no time": (
        "case $(printf %0500d 0) in *0*0*0*0*0*0*0*0*0*0*1*) ;; *) echo no; esac",
        "no",
    ),
}


@pytest.mark.parametrize("name", AS_DASH | BEYOND_DASH)
def test_script(run, name):
    script, expected = (AS_DASH | BEYOND_DASH)[name]
    result = run("-c", SHOW + script)
    assert (result.stdout, result.stderr) == (expected + "\n", "")


@pytest.mark.skipif(not DASH, reason="needs dash")
@pytest.mark.parametrize("name", AS_DASH)
def test_dash_agrees(run, name):
    script, expected = AS_DASH[name]
    assert run("-c", SHOW + script, shell=DASH).stdout == expected + "\n"


def test_a_trap_cuts_wait_short(run):
    script = (
        "trap : USR1; sleep 99 & s=$!; while kill -USR1 $$; do sleep .02; done & wait $s; s=$?; kill %1 %2"
    )
    assert run("-c", script + "; kill -l $s").stdout == "USR1\n"


@pytest.mark.parametrize("name", ["USR1", "WINCH"])
def test_trapped_signals_cost_read_none_of_a_file(run, name):
    script = f"seq 10000 >f; trap : {name}; while kill -{name} $$; do sleep .001; done 2>&- & "
    assert run("-c", script + "while read n; do echo $n; done <f >g; kill $!; cmp f g").returncode == 0


def test_trapped_signals_cost_read_none_of_a_pipe(run):
    script = "mkfifo p; trap : WINCH; for n in $(seq 3000); do echo $n; kill -WINCH $$; done >p & "
    result = run("-c", script + "while read n; do echo $n; done <p")
    assert result.stdout.split() == [str(number) for number in range(1, 3001)]


def test_a_trap_cuts_read_short_while_it_waits(run):
    script = "mkfifo p; trap : USR1; while kill -USR1 $$; do sleep .02; done & read v <>p; s=$?; kill $!"
    assert run("-c", script + "; kill -l $s").stdout == "USR1\n"
