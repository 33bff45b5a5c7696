"""The Fortran module and the solver that uses it, built against an installation."""
import shlex
from pathlib import Path

import pytest

from programs import BUILD, ROOT, run

STRICT = "-std=f2018 -Wall -Wextra -Werror -pedantic -fcheck=bounds,mem,pointer"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD / "libsiac", "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def calls(prefix):
    def flags(option):
        return shlex.split(run("pkg-config", option, "siac", PKG_CONFIG_PATH=next(
            prefix.glob("**/pkgconfig"))))

    run("gfortran", *STRICT.split(), *flags("--variable=fortran_source"),
        Path(__file__).with_name("module_test.f90"), *flags("--libs"), "-o", "calls", cwd=prefix)
    lines = run(prefix / "calls", LD_LIBRARY_PATH=flags("--variable=libdir")[0]).splitlines()
    return {label: (int(status), float(error), "".join(message))
            for label, status, error, *message in (line.split(maxsplit=3) for line in lines)}


@pytest.mark.parametrize("label", ["grid", "sections", "cells", "nodes", "next-field",
                                   "moved-nodes", "line-nodes"])
def test_a_polynomial_is_returned_exactly(calls, label):
    assert calls[label] == (0, pytest.approx(0, abs=1e-12), "")


@pytest.mark.parametrize("label, axis", [("periodic-grid", 0), ("periodic-cells", 1)])
def test_a_warning_comes_whole_and_with_a_result(calls, label, axis):
    status, error, message = calls[label]
    assert status == 8 and error < 1e-12
    assert message.startswith(f"`periodic[{axis}]` is on") and message.endswith(".")


@pytest.mark.parametrize("label, complaint", [
    ("few-samples", "`values` holds 416 numbers, not 714."), ("few-modes", "`coefficients` holds"),
    ("few-corners", "`lower` holds 1 numbers, not 2."), ("no-elements", "at least one element"),
    ("few-flags", "`periodic` has the wrong size"), ("bad-basis", "99"),
    ("from-zero", "Count the points from 1"), ("few-results", "`filtered` holds 81"),
    ("transposed", "points as columns"), ("other-values", "`values` has the wrong shape"),
    ("other-results", "`filtered` has the wrong shape"), ("other-y", "`y` has the wrong shape"),
    ("no-y", "only z may be null")])
def test_bad_arguments_are_refused(calls, label, complaint):
    assert calls[label][0] == 1 and complaint in calls[label][2]


@pytest.mark.parametrize("module", ["tests/compatibility/include-0.1.1", "libsiac/fortran"])
def test_a_released_program_runs_with_its_own_module_and_with_todays(module, tmp_path):
    run("gfortran", ROOT / module / "siac.f90",
        ROOT / "tests/compatibility/released_program-0.1.1.f90", BUILD / "libsiac/libsiac.so",
        cwd=tmp_path)
    run(tmp_path / "a.out", LD_LIBRARY_PATH=BUILD / "libsiac")


def test_the_solver_gains_accuracy_in_situ(prefix, tmp_path):
    run("cmake", "-S", ROOT / "data/in-situ/fortran", "-B", tmp_path, "-G", "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}", FFLAGS=STRICT)
    run("cmake", "--build", tmp_path)
    _, *frames = run(tmp_path / "advection").splitlines()
    assert len(frames) == 3
    for _, before, after in (map(float, frame.split()) for frame in frames):
        assert after < before / 50 < 1e-5
