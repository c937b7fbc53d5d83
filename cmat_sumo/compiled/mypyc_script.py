"""Compiles the files that it is given into `modules`, in a folder that holds a copy of them."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from mypyc.build import mypycify
from setuptools import setup
from setuptools.command.build_ext import build_ext

from cmat_sumo.processes.cores import usable_cores

# A container without a quota has all the cores of its host, but the memory for few compilers.
_MOST_COMPILERS = 4
# What other packages say of their types may change with their versions, and must not count.
_MYPY_SETTINGS = """
[mypy]
no_site_packages = True
ignore_missing_imports = True
ignore_errors = True
[mypy-{modules}]
ignore_errors = False
"""


class _ParallelBuild(build_ext):  # type: ignore[misc]
    """setuptools compiles the files of one library one after another."""

    def build_extensions(self) -> None:
        compile_files = self.compiler.compile

        def side_by_side(sources: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(min(usable_cores(), _MOST_COMPILERS)) as pool:
                objects = pool.map(lambda source: compile_files([source], **options), sources)
                return [name for names in objects for name in names]

        self.compiler.compile = side_by_side
        super().build_extensions()


def main(files: list[str]) -> None:
    modules = ",".join(".".join(Path(file).with_suffix("").parts) for file in files)
    Path("mypy.ini").write_text(_MYPY_SETTINGS.format(modules=modules))
    extensions = mypycify(
        files, opt_level="1", debug_level="0", multi_file=True, group_name="cmat_sumo_core"
    )
    for extension in extensions if sys.platform != "win32" else ():
        # A fused multiply-add rounds otherwise than Python does.
        extension.extra_compile_args.append("-ffp-contract=off")
    setup(
        ext_modules=extensions,
        packages=[],
        cmdclass={"build_ext": _ParallelBuild},
        script_args=["--quiet", "build_ext", "--build-lib", "modules"],
    )


if __name__ == "__main__":
    main(sys.argv[1:])
