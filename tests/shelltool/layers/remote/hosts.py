"""Other machines for tests and benchmarks: a real sshd on the loopback, and a stand-in for ssh."""

import contextlib
import os
import shlex
import shutil
import socket
import subprocess
import sys
import threading
from pathlib import Path

SSHD = shutil.which("sshd", path=f"{os.defpath}:/usr/sbin:/sbin")
SLOW_LINK = [sys.executable, "-S", str(Path(__file__).with_name("slow_link.py"))]


def write_program(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return path


def far_environment(home, runtime):
    """Of an account that has shl in ~/.local/bin, and a start-up file that prints."""
    write_program(home / ".local/bin/shl", f'exec {shlex.quote(sys.executable)} -m shelltool.layers "$@"')
    (home / ".bashrc").write_text("echo Welcome; echo Beware >&2\n")
    return {
        "HOME": home,
        "XDG_RUNTIME_DIR": runtime,
        "PATH": os.defpath,
        "SHELL": "/bin/sh",
        "LANG": "C.UTF-8",
    }


def stand_in(path, env, shell="/bin/sh", before=""):
    """Takes ssh's arguments, and gives the command to a shell as sshd would, but on this machine."""
    variables = shlex.join(f"{name}={value}" for name, value in env.items())
    return write_program(
        path,
        f"echo $$ >{shlex.quote(str(path))}.pid; for last; do :; done\n{before}\n"
        f'exec env -i {variables} {shell} -c "$last"',
    )


def make_key(path, passphrase=""):
    subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", passphrase, "-f", path], check=True)
    return Path(f"{path}.pub").read_text()


class Sshd:
    """We hold the port and run sshd for each connection, as inetd does, so no other test can take it.

    `ssh` is the value for SHL_SSH. Its configuration has only the host `build`, which is this server.
    """

    def __init__(self, directory, env):
        assert SSHD, "the tests need sshd; run packaging/system-packages.sh test"
        if os.geteuid() == 0:
            os.makedirs("/run/sshd", 0o755, exist_ok=True)  # which Debian's service would make
        directory.mkdir()
        self.directory = directory
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._sessions = []
        (directory / "known_hosts").write_text(f"build {make_key(directory / 'host_key')}")
        (directory / "authorized_keys").write_text(make_key(directory / "key"))
        variables = " ".join(f'"{name}={value}"' for name, value in env.items())
        (directory / "sshd_config").write_text(
            f'HostKey "{directory}/host_key"\nAuthorizedKeysFile "{directory}/authorized_keys"\n'
            "StrictModes no\nUsePAM no\nPermitUserRC no\nPasswordAuthentication no\n"
            f"KbdInteractiveAuthentication no\nKexAlgorithms curve25519-sha256\nSetEnv {variables}\n"
        )
        (directory / "config").write_text(
            f"HostName 127.0.0.1\nPort {self._listener.getsockname()[1]}\nHostKeyAlias build\n"
            f'IdentityFile "{directory}/key"\nIdentitiesOnly yes\nIdentityAgent none\nUpdateHostKeys no\n'
            f'UserKnownHostsFile "{directory}/known_hosts"\nGlobalKnownHostsFile /dev/null\n'
            "RequestTTY force\nRemoteCommand false\n"  # a user's settings that must not get in the way
        )
        self.ssh = shlex.join(["ssh", "-F", str(directory / "config")])
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def cut(self):
        for _, connection in list(self._sessions):
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def close(self):
        self._listener.shutdown(socket.SHUT_RDWR)
        self._thread.join()
        self._listener.close()
        self.cut()
        for process, connection in self._sessions:
            connection.close()
            process.kill()
            process.wait()

    def _serve(self):
        command = [SSHD, "-i", "-f", self.directory / "sshd_config", "-E", self.directory / "log"]
        with contextlib.suppress(OSError):
            while True:
                connection, _ = self._listener.accept()
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                process = subprocess.Popen(
                    command, stdin=connection, stdout=connection, stderr=subprocess.DEVNULL
                )
                self._sessions.append((process, connection))
