#!/bin/sh
# Find what the system lacks for one of the Makefile's targets: run, test, bench or deb.
# Install it with apt if we have the right to, and otherwise print the command that would.
# With "python", print the interpreter to use; with "libraries", the packages that Qt needs.
set -eu
PATH=$PATH:/sbin:/usr/sbin
target=$1
needed='' wanted=''
qt_libraries='libEGL.so.1:libegl1 libGL.so.1:libgl1 libglib-2.0.so.0:libglib2.0-0 libdbus-1.so.3:libdbus-1-3
    libfontconfig.so.1:libfontconfig1 libxkbcommon.so.0:libxkbcommon0 libxkbcommon-x11.so.0:libxkbcommon-x11-0
    libX11-xcb.so.1:libx11-xcb1 libxcb-cursor.so.0:libxcb-cursor0 libxcb-icccm.so.4:libxcb-icccm4
    libxcb-image.so.0:libxcb-image0 libxcb-keysyms.so.1:libxcb-keysyms1 libxcb-randr.so.0:libxcb-randr0
    libxcb-render-util.so.0:libxcb-render-util0 libxcb-shape.so.0:libxcb-shape0 libxcb-sync.so.1:libxcb-sync1
    libxcb-xfixes.so.0:libxcb-xfixes0 libxcb-xkb.so.1:libxcb-xkb1'

has() { command -v "$1" >/dev/null 2>&1; }

find_python() {
    for python in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            command -v "$python"
            return
        fi
    done
    return 1
}

# Each of these takes pairs of the form what:package.
programs() { for pair; do has "${pair%:*}" || needed="$needed ${pair#*:}"; done; }
libraries() {
    for pair; do
        case $installed_libraries in *"${pair%:*} "*) ;; *) needed="$needed ${pair#*:}" ;; esac
    done
}

check_python() {
    if ! python=$(find_python); then
        needed="$needed python3 python3-venv" wanted="$wanted python3-dev"
    else
        "$python" -c 'import ensurepip' 2>/dev/null || needed="$needed python3-venv"
        [ -f "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" ] ||
            wanted="$wanted python3-dev"
    fi
    echo '#include <stdlib.h>' | "${CC:-gcc}" -E - >/dev/null 2>&1 || wanted="$wanted gcc libc6-dev"
}

check_window() {
    installed_libraries=$(ldconfig -p 2>/dev/null || true)
    # shellcheck disable=SC2086
    libraries $qt_libraries
    if [ -n "${WAYLAND_DISPLAY:-}" ]; then
        libraries libwayland-client.so.0:libwayland-client0 libwayland-cursor.so.0:libwayland-cursor0
    fi
    programs tic:ncurses-bin fc-list:fontconfig
    [ -n "$(fc-list :spacing=mono:lang=en 2>/dev/null)" ] || needed="$needed fonts-dejavu-core"
}

check_tests() {
    programs Xvfb:xvfb xdotool:xdotool openbox:openbox xprop:x11-utils xwininfo:x11-utils xrdb:x11-xserver-utils \
        fribidi:libfribidi-bin nvim:neovim fzf:fzf nano:nano \
        vim:vim emacs:emacs-nox less:less htop:htop tmux:tmux dash:dash ps:procps setsid:util-linux localedef:libc-bin
    programs dbus-daemon:dbus-daemon dunst:dunst
    programs ssh:openssh-client sshd:openssh-server zsh:zsh fish:fish tcsh:tcsh
    infocmp wy60 >/dev/null 2>&1 || needed="$needed ncurses-term"
    [ -d /usr/share/i18n/locales ] || needed="$needed locales"
    [ -n "$(fc-list 'Fira Code' 2>/dev/null)" ] || needed="$needed fonts-firacode"
    [ -n "$(fc-list 'Noto Sans Devanagari' 2>/dev/null)" ] || needed="$needed fonts-noto-core"
    [ -n "$(fc-list 'DejaVu Sans Mono' 2>/dev/null)" ] || needed="$needed fonts-dejavu-core"
}

keep_sshd_off() {
    $as_root mkdir -p /etc/ssh
    $as_root touch /etc/ssh/sshd_not_to_be_run
    echo "No ssh service will be started. For one, remove /etc/ssh/sshd_not_to_be_run."
}

case $target in
python)
    find_python || { echo "shelltool needs Python 3.11 or newer; name one with PYTHON=" >&2; exit 1; }
    exit
    ;;
libraries) for pair in $qt_libraries; do echo "${pair#*:}"; done | paste -sd, | sed 's/,/, /g'; exit ;;
deb) PYTHON=/usr/bin/python3; check_python; check_window; needed="$needed$wanted" wanted='' ;;
run) check_python; check_window ;;
test) check_python; check_window; check_tests ;;
bench)
    check_python; check_window; check_tests
    programs xauth:xauth urxvt:rxvt-unicode stterm:stterm konsole:konsole bash:bash
    ;;
esac
[ -n "$needed$wanted" ] || exit 0

# shellcheck disable=SC2086
packages=$(printf '%s\n' $needed $wanted | sort -u | xargs)
install="apt-get install -y --no-install-recommends $packages"
if [ "$(id -u)" = 0 ]; then as_root='env'; elif sudo -n true 2>/dev/null; then as_root='sudo env'; else as_root=''; fi
if has apt-get && [ -n "$as_root" ]; then
    echo "Installing system packages: $packages"
    # The tests start their own sshd. With this file, Debian's and Ubuntu's service does not start.
    case " $packages " in *" openssh-server "*) keep_sshd_off ;; esac
    $as_root apt-get update -qq || true  # one unreachable source need not stop us
    # shellcheck disable=SC2086
    $as_root DEBIAN_FRONTEND=noninteractive $install -qq >/dev/null && exit 0
fi

if has apt-get; then
    printf 'Some system packages are missing. Install them with:\n\n    sudo apt-get update && sudo %s\n\n' "$install"
else
    printf 'Some system packages are missing. Their Debian names are:\n\n    %s\n\n' "$packages"
fi >&2
[ -z "$needed" ] || exit 1
echo "Going on without a C compiler: the terminal will work, but slowly." >&2
