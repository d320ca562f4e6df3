"""Compound commands, functions, pipelines, redirections and traps: scripts and their exact output."""

import pytest

from tests.shelltool.jsh.scripts import check_dash, check_jsh, needs_dash

AS_DASH = {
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
    "temporary assignments": (
        "a=1 b=$a printenv b; f() { printenv a; }; a=2 f; a=3 true; show $a; a=4 :; show $a",
        "1\n2\n\n[4]",
    ),
    "break in a dot script": ("echo break >f; for i in 1; do . ./f; echo no; done; echo out", "out"),
    "exit trap set in the background": ("trap 'echo a' EXIT >/dev/null & wait", "a"),
    "allexport": ("set -a; v=1; set +a; w=2; printenv v w; :", "1"),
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
    "background input": ("echo a | { cat & wait; }; echo b", "b"),
    "script without a first line": ("echo 'echo $0 $1 $v $e' >f; chmod +x f; v=1; e=2 ./f a", "./f a 2"),
    "trace": ("{ set -x; v=1; echo a; set +x; } 2>&1", "+ v=1\n+ echo a\na\n+ set +x"),
    "errors obey the redirections round them": (
        "(eval 'if' 2>/dev/null); ({ : ${u?}; } 2>/dev/null); echo a",
        "a",
    ),
}

BEYOND_DASH = {
    "case falls through": ("case a in a) echo 1;& b) echo 2;; c) echo 3; esac", "1\n2"),
    "pipefail": ("set -o pipefail; (exit 3) | (exit 4) | true; echo $?", "4"),
    "descriptors above nine": ("{ exec 10>f 11>g; echo a >&10; } >/dev/null; echo b; cat f", "b\na"),
    "hashall": ("set -h; f() { if :; then cat; fi; }; hash | sed 's|.*/||' | grep cat", "cat"),
    "a background function lets go of a pipe": (
        "f() { sleep 99; :; }; v=$(f >/dev/null 2>&1 & { f; } >/dev/null 2>&1 &); echo a",
        "a",
    ),
}


@pytest.mark.parametrize("name", AS_DASH | BEYOND_DASH)
def test_script(run, name):
    check_jsh(run, *(AS_DASH | BEYOND_DASH)[name])


@needs_dash
@pytest.mark.parametrize("name", AS_DASH)
def test_dash_agrees(run, name):
    check_dash(run, *AS_DASH[name])
