"""Compile every module that has a .pxd beside it. Without a compiler they run interpreted."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": True,  # the bytes are untrusted
    "wraparound": False,  # so a negative index is an error too
    "initializedcheck": False,
    "annotation_typing": False,  # annotations are for mypy; C types are in the .pxd
    "infer_types": True,
}


def compiled_modules() -> list[Extension]:
    sources = sorted(path.with_suffix(".py") for path in Path("ttysw").rglob("*.pxd"))
    extensions = [
        Extension(".".join(path.with_suffix("").parts), [str(path)], extra_compile_args=["-O2", "-g0"])
        for path in sources
    ]
    extensions = cythonize(extensions, build_dir="build", compiler_directives=DIRECTIVES, quiet=True)
    for extension in extensions:
        extension.optional = True
    return extensions


setup(
    packages=[*find_packages(include=["ttysw*", "shelltool*"]), "ttysw.resources"],
    package_dir={"ttysw.resources": "resources"},
    package_data={
        "": ["py.typed", "*.pxd"],
        "ttysw.resources": ["**/*"],
        "shelltool.jsh": ["locale/**/*"],
    },
    ext_modules=compiled_modules(),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
