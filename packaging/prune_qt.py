"""Remove from an installed PySide6 directory what shelltool never loads, which is most of it."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

KEPT = [
    "__init__.py",
    "_config.py",
    "_git_pyside_version.py",
    "support/*.py",
    *(f"Qt{module}.abi3.so" for module in ("Core", "Gui", "Widgets")),
    *(f"Qt/plugins/platforms/libq{name}*.so" for name in ("xcb", "wayland", "offscreen")),
    *(f"Qt/plugins/platforminputcontexts/lib{name}*.so" for name in ("compose", "ibus")),
    "Qt/plugins/platformthemes/libqxdgdesktopportal.so",
    "Qt/plugins/wayland-decoration-client/*.so",
    "Qt/plugins/wayland-shell-integration/libxdg-shell.so",
]


def main() -> None:
    root = Path(sys.argv[1]).resolve()
    kept = {path for pattern in KEPT for path in root.glob(pattern)}
    binaries = [path for path in kept if path.suffix == ".so"]
    needed = subprocess.run(["ldd", *binaries], capture_output=True, text=True, check=True).stdout
    kept |= {Path(path).resolve() for path in re.findall(r"=> (/.*) \(0x", needed)}
    for path in sorted(root.rglob("*"), reverse=True):
        if path.is_file() and path not in kept:
            path.unlink()
        elif path.is_dir() and not any(path.iterdir()):
            shutil.rmtree(path)


if __name__ == "__main__":
    main()
