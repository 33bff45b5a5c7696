"""The wheel and the zip of tools/package work away from the build."""
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


def run(*command, **variables):
    result = subprocess.run([str(word) for word in command], text=True, timeout=300,
                            env={"PATH": os.environ["PATH"], **variables},
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout
    return result.stdout


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("any where")
    run(sys.executable, "-B", HERE.parents[1] / "tools/lib/pack.py", os.environ["SIAC_BUILD"],
        folder)
    zipfile.ZipFile(*folder.glob("*.zip")).extractall(folder)
    return folder


def test_the_library_needs_only_the_c_run_time_and_exports_only_its_own(packages):
    library, = packages.glob("*/libsiac/libsiac.so.0")
    outside = {name for name, path in re.findall(r"(\S+) => (.*)", run("ldd", library))
               if not path.startswith(str(library.parent))}
    assert {"libc.so.6"} <= outside <= {"libc.so.6", "libm.so.6", "libgcc_s.so.1"}
    exported = run("nm", "-D", "--defined-only", "--format=just-symbols", library).split()
    assert {name.split("_")[0] for name in exported} == {"siac"}


def test_the_zip_filters_in_paraview(packages):
    plugin, = packages.glob("*/SIACPython.py")
    assert "The zip works" in run("pvpython", HERE / "use_zip.py", plugin)


def test_pip_installs_the_wheel_and_it_filters(packages, tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", tmp_path,
        *packages.glob("*.whl"))
    assert "The wheel works" in run(sys.executable, HERE / "use_wheel.py", PYTHONPATH=str(tmp_path))
