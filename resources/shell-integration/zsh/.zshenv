# zsh finds this file through ZDOTDIR. With that put back, it reads the user's other files by itself.
if (( ${+SHELLTOOL_ZDOTDIR} )); then
    ZDOTDIR=$SHELLTOOL_ZDOTDIR
    unset SHELLTOOL_ZDOTDIR
else
    unset ZDOTDIR
fi

# Marks prompts and commands (OSC 133) and reports the directory (OSC 7). The prompt is left alone.
__shelltool_before_command() {
    builtin emulate -L zsh
    typeset -g __shelltool_running=1
    builtin print -n '\e]133;C\a' >>$TTY
}

__shelltool_before_prompt() {
    local last=$?
    builtin emulate -L zsh
    if (( ${+__shelltool_running} )); then
        builtin printf '\e]133;D;%d\a' $last >>$TTY
        unset __shelltool_running
    fi
    builtin printf '\e]7;file://%s%s\a\e]133;A\a' "$HOST" "${${PWD//\%/%25}//[[:cntrl:]]/?}" >>$TTY
    # Last, so that what other hooks print is not taken for the prompt or for the command's output.
    precmd_functions=(${precmd_functions:#__shelltool_before_prompt} __shelltool_before_prompt)
    preexec_functions=(${preexec_functions:#__shelltool_before_command} __shelltool_before_command)
}

# zsh offers its menu for new users if it finds no start-up file, and it has found this one.
if zmodload zsh/newuser 2>/dev/null; then
    zmodload -u zsh/newuser
fi
if [[ -r ${ZDOTDIR-$HOME}/.zshenv ]]; then
    builtin source "${ZDOTDIR-$HOME}/.zshenv"
fi
precmd_functions+=(__shelltool_before_prompt)
