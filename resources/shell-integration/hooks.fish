# Marks prompts and commands (OSC 133) and reports the directory (OSC 7). fish 4 does both by itself.
if string match -qr '^3\.' -- $version
    function __shelltool_before_prompt --on-event fish_prompt
        printf '\e]7;file://%s%s\a\e]133;A\a' $hostname (string escape --style=url -- $PWD)
    end

    function __shelltool_before_command --on-event fish_preexec
        printf '\e]133;C\a'
    end

    function __shelltool_after_command --on-event fish_postexec
        printf '\e]133;D;%d\a' $status
    end
end
