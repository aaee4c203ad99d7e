"""Builds the Python package through CMake. It runs from here or, by a link, from the top folder."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[1]


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        subprocess.run(["cmake", "-S", ROOT, "-B", self.build_temp, "-DHAYFORK_PROGRAMS=OFF",
                        "-DHAYFORK_PYTHON=ON", f"-DPython3_EXECUTABLE={sys.executable}"],
                       check=True)
        subprocess.run(["cmake", "--build", self.build_temp, "--target", "hayfork_python",
                        "--parallel", str(os.cpu_count())], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(self.build_temp, "python/hayfork/_native.abi3.so"), target)


setup(
    name="hayfork",
    version=re.findall('HF_VERSION "(.*)"', (ROOT / "include/hayfork.h").read_text())[0],
    description="Exact string search: one pattern or millions",
    license="MIT",
    python_requires=">=3.11",
    extras_require={"dask": ["distributed", "fsspec[http]"]},
    packages=["hayfork"],
    package_dir={"hayfork": os.path.relpath(ROOT / "python/hayfork")},
    package_data={"hayfork": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("hayfork._native", [], py_limited_api=True)],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": "build-python"}, "bdist_wheel": {"py_limited_api": "cp311"}},
)
