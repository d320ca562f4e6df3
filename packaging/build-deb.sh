#!/bin/sh
# Build dist/shelltool-core_VERSION_ARCH.deb, and shelltool_VERSION_ARCH.deb, which adds Qt and the window,
# for this machine's release of Debian or Ubuntu.
# Debian 12 has no PySide6, so the libraries go into a private environment on the system's Python.
set -eu
cd "$(dirname "$0")/.."
umask 022
python=/usr/bin/python3
home=/usr/lib/shelltool
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/shelltool-core
window=$work/shelltool

version=$($python -B -c 'import shelltool; print(shelltool.__version__)')
minor=$($python -c 'import sys; print(sys.version_info.minor)')
architecture=$(dpkg --print-architecture)
libraries=$root$home/lib/python3.$minor/site-packages

$python -m venv "$work/tools"
$python -m venv --without-pip "$root$home"
# From a copy, so that nothing is built in the checkout or taken from an earlier build there.
mkdir "$work/source"
tar -c --exclude='*.so' --exclude=__pycache__ pyproject.toml setup.py README.md LICENSE \
    packaging ttysw shelltool resources | tar -x -C "$work/source"
"$work/tools/bin/pip" --python "$root$home/bin/python" install --quiet --disable-pip-version-check \
    --no-compile "$work/source"
"$root$home/bin/shelltool" --version | grep -q compiled || { echo "the core did not compile" >&2; exit 1; }
$python packaging/prune_qt.py "$libraries/PySide6"
rm -f "$libraries"/shelltool-*.dist-info/direct_url.json
find "$root$home" -name __pycache__ -prune -exec rm -rf {} +
$python -m compileall -q -s "$root" -p / --invalidation-mode checked-hash "$libraries"
sed -i '/^command/d' "$root$home/pyvenv.cfg"

mkdir -p "$root/usr/bin" dist
for program in shelltool cmdtool shl mscreen jsh; do
    sed "1s|.*|#!$home/bin/python|" "$root$home/bin/$program" >"$root/usr/bin/$program"
    chmod 755 "$root/usr/bin/$program"
done
share=$root/usr/share
PYTHONDONTWRITEBYTECODE=1 "$root$home/bin/shelltool" --install-terminfo "$share/shelltool/terminfo" >/dev/null
find "$root$home/bin" -type f -delete

for page in packaging/man/*; do
    install -D -m 644 "$page" "$share/man/man${page##*.}/${page##*/}"
done
gzip -9nr "$share/man"
install -D -m 644 -t "$share/emacs/site-lisp/term" resources/emacs/term/sun-cmd.el
install -D -m 644 -t "$share/applications" packaging/*.desktop
install -D -m 644 -t "$share/icons/hicolor/scalable/apps" resources/icons/shelltool.svg
install -D -m 644 -t "$share/icons/hicolor/64x64/apps" resources/icons/shelltool.png
install -D -m 644 -t "$share/doc/shelltool" README.md packaging/NOTICES.md \
    /usr/share/common-licenses/GPL-3 /usr/share/common-licenses/LGPL-3
cat LICENSE packaging/NOTICES.md >"$share/doc/shelltool/copyright"
cp -r docs "$share/doc/shelltool/"
mkdir "$share/doc/shelltool-core"
cp "$share/doc/shelltool/copyright" "$share/doc/shelltool-core/"

for path in "$libraries"/[Pp]y[Ss]ide6* "$libraries"/shiboken6* "$root"/usr/bin/*tool "$share"/man/man1/*tool.1.gz \
    "$share/applications" "$share/icons" "$share/doc/shelltool/copyright"; do
    target=$window${path#"$root"}
    mkdir -p "${target%/*}"
    mv "$path" "$target"
done

for package in shelltool-core shelltool; do
    tree=$work/$package
    size=$(du -sk "$tree" | cut -f1)
    install -D -m 755 -t "$tree/DEBIAN" "packaging/debian/$package/postinst" "packaging/debian/$package/prerm"
    sed -e "s/@VERSION@/$version/; s/@ARCHITECTURE@/$architecture/; s/@SIZE@/$size/" \
        -e "s/@PYTHON@/3.$minor/; s/@NEXT_PYTHON@/3.$((minor + 1))/" \
        -e "s/@LIBRARIES@/$(sh packaging/system-packages.sh libraries)/" \
        "packaging/debian/$package/control" >"$tree/DEBIAN/control"
    dpkg-deb --root-owner-group --build "$tree" "dist/${package}_${version}_$architecture.deb"
done
