"""What a trapped signal does to a built-in that waits."""

import pytest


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
