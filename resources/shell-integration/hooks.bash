# Marks prompts and commands (OSC 133) and reports the directory (OSC 7). PS1 is left alone.

__shelltool_after_command() {
    local status=$? number='\#'
    number=${number@P} # an empty line leaves it as it was, and leaves $? too
    if [[ $number != "${__shelltool_number-$number}" && -t 2 ]]; then
        builtin printf '\e]133;D;%d\a' "$status" >&2
    fi
    __shelltool_number=$number
    return "$status"
}

__shelltool_before_prompt() {
    local status=$? mark='\e]133;C\a' path=${PWD-}
    [[ ${PS0-} == *"$mark"* ]] || PS0=${PS0-}$mark
    path=${path//%/%25}
    if [[ -t 2 ]]; then
        builtin printf '\e]7;file://%s%s\a\e]133;A\a' "${HOSTNAME-}" "${path//[[:cntrl:]]/?}" >&2
    fi
    return "$status"
}

# Under `set -a` the functions would reach other shells, which must not mark prompts as this one's.
builtin export -fn __shelltool_after_command __shelltool_before_prompt

if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 404)); then
    # Reading ~/.bashrc again often replaces the first element, and leaves the others.
    if ((BASH_VERSINFO[0] * 100 + BASH_VERSINFO[1] >= 501)) && ! builtin compgen -e -X '!PROMPT_COMMAND' >/dev/null; then
        PROMPT_COMMAND=("${PROMPT_COMMAND[@]-}" __shelltool_after_command __shelltool_before_prompt)
    else
        # An array cannot be exported. In a shell that inherits this text, the first line only keeps $?.
        PROMPT_COMMAND='${__shelltool_hook-eval (exit $?)}'$'\n'${PROMPT_COMMAND-}
        PROMPT_COMMAND+=$'\n''${__shelltool_hook+__shelltool_before_prompt}'
        __shelltool_hook=__shelltool_after_command
        builtin export -n __shelltool_hook
    fi
fi
