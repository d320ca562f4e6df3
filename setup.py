"""Compile every module that has a .pxd beside it. Without a compiler they run interpreted."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, setup
from setuptools.command.build_ext import build_ext

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": True,  # the bytes are untrusted
    "wraparound": False,  # so a negative index is an error too
    "initializedcheck": False,
    "annotation_typing": False,  # annotations are for mypy; C types are in the .pxd
    "infer_types": True,
    "auto_pickle": False,
}
# Cython's support code, which would otherwise be compiled again into each module.
SHARED = "ttysw._cython"


class AllOrNothing(build_ext):
    """Compiled modules call each other in C, so they cannot be mixed with interpreted ones."""

    def build_extensions(self) -> None:
        super().build_extensions()
        built = [Path(self.get_ext_fullpath(extension.name)) for extension in self.extensions]
        if not all(path.exists() for path in built):
            self.warn("no working C compiler or Python headers: shelltool will run interpreted")
            for path in built:
                path.unlink(missing_ok=True)


def compiled_modules() -> list[Extension]:
    sources = sorted(path.with_suffix(".py") for path in Path("ttysw").rglob("*.pxd"))
    names = {".".join(path.with_suffix("").parts): str(path) for path in sources}
    extensions = cythonize(
        [Extension(name, [source]) for name, source in {SHARED: "build/_cython.c", **names}.items()],
        build_dir="build",
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED,
        quiet=True,
    )
    for extension in extensions:
        extension.optional = True
        extension.extra_compile_args = ["-O3", "-g0"]
    return extensions


setup(
    packages=[
        *find_namespace_packages(include=["ttysw*", "shelltool*"], exclude=["*.egg-info"]),
        *("ttysw.resources", "ttysw.resources.icons"),
    ],
    package_dir={"ttysw.resources": "resources"},
    package_data={
        "": ["py.typed", "*.pxd", "*.mo", "*.po"],
        "ttysw.resources": ["**/*", "shell-integration/zsh/.zshenv"],
        "shelltool.layers.remote": ["askpass"],
    },
    ext_modules=compiled_modules(),
    cmdclass={"build_ext": AllOrNothing},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
