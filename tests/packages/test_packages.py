"""Linux's wheel and zip work away from the build."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PLATFORM = "linux"
HERE = Path(__file__).resolve().parent


def run(*command, **variables):
    result = subprocess.run([str(word) for word in command], text=True, timeout=300,
                            env={"PATH": os.environ["PATH"], "HOME": str(Path.home()), **variables},
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout
    return result.stdout


def test_the_library_needs_only_the_c_run_time_and_exports_only_its_own(packages):
    library, = packages.glob("*/**/*.so*")
    needed = set(re.findall(r"NEEDED +(.*)", run("objdump", "-p", library)))
    assert {"libc.so.6"} <= needed <= {"libc.so.6", "libm.so.6", "libpthread.so.0"}
    exported = run("nm", "-D", "--defined-only", "--format=just-symbols", library).split()
    assert {name.split("_")[0] for name in exported} == {"siac"}


def test_no_symbol_is_newer_than_the_wheel_says(packages):
    library, = packages.glob("*/libsiac/libsiac.so.0")
    wheel, = packages.glob("*.whl")
    promised = int(re.search(r"manylinux_2_(\d+)_", wheel.name)[1])
    used = re.findall(r"(\w+)@GLIBC_2\.(\d+)", run("nm", "-D", "--undefined-only", library))
    assert used and [name for name, minor in used if int(minor) > promised] == []
    if "SIAC_PACKAGES" in os.environ:  # The manual promises this of what tools/package writes.
        assert promised == 17


@pytest.mark.skipif(not shutil.which("pvpython"), reason="there is no ParaView")
def test_the_zip_filters_in_paraview(packages):
    plugin, = packages.glob("*/SIACPython.py")
    assert "The zip works" in run("pvpython", HERE / "use_zip.py", plugin)


def test_pip_installs_the_wheel_and_it_filters(packages, tmp_path):
    run(sys.executable, "-m", "pip", "install", "--no-index", "--no-deps", "--target", tmp_path,
        *packages.glob("*.whl"))
    assert "The wheel works" in run(sys.executable, HERE / "use_wheel.py", PYTHONPATH=str(tmp_path))
