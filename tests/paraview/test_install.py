"""Installing outside the checkout: by CMake, from the Debian package, and from a fresh clone."""
import os
import re
import shlex
import shutil

import pytest
from paraview import simple

from commands import attempt, run
from fields import sample_field
from support import BUILD, ROOT, output_of, point_array, points_of, rms

EXAMPLES = "share/doc/siac/data"


def assert_the_command_filters(prefix, folder):
    run(prefix / "bin/siac", "filter", prefix / EXAMPLES / "fenicsx/q2/u.pvd", "-o", "u.vti",
        cwd=folder, PYTHONPATH="", PV_PLUGIN_PATH="")
    image = output_of(simple.OpenDataFile(str(folder / "u.vti")))
    # Unfiltered, it is 7e-5.
    assert rms(point_array(image, "u") - sample_field(points_of(image))) < 1e-5


def assert_python_filters(prefix):
    script = "import libsiac; print(libsiac.Field([[0.5, 0.5], [1.5, 0.5]], [(0, 2)])(1.25))"
    printed = run("/usr/bin/python3", "-B", "-c", script, cwd=prefix, LD_LIBRARY_PATH="",
                  PYTHONPATH=prefix / "lib/python3/dist-packages")
    assert float(printed) == pytest.approx(1.25)


def assert_the_solver_gains_accuracy(program, **variables):
    _, *frames = run(program, **variables).splitlines()
    assert len(frames) == 3
    for _, before, after in (map(float, frame.split()) for frame in frames):
        assert after < before / 50 < 1e-5


def assert_cmake_builds_the_solver(prefix, folder):
    run("cmake", "-S", prefix / EXAMPLES / "in-situ", "-B", folder, "-G", "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", folder)
    for name, shared in ("advection", True), ("advection_static", False):
        assert_the_solver_gains_accuracy(folder / name)
        assert ("[libsiac.so.0]" in run("readelf", "--dynamic", folder / name)) == shared


@pytest.fixture(scope="module")
def moved(tmp_path_factory):
    """An installation that is no longer where it was installed."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_a_moved_installation_filters(moved, tmp_path):
    assert_the_command_filters(moved, tmp_path)
    assert_python_filters(moved)


def test_pv_plugin_path_is_enough(moved):
    script = "from paraview.simple import *; print(SIACFilter(Input=DGSolver()).Method)"
    assert "Adaptive" in run("pvpython", "-c", script, PV_PLUGIN_PATH=moved / "lib/SIAC")


def test_no_installed_text_names_the_checkout_or_the_prefix(moved):
    search = attempt("grep", "-rIlF", f"{ROOT}/libsiac\n{BUILD}/lib\n{moved.parent}", moved)
    assert (search.returncode, search.stdout) == (1, "")
    assert os.listdir(moved / "lib/SIAC") == ["SIAC.so"]


def test_the_shared_library_exports_what_the_headers_declare(moved):
    headers = "".join(path.read_text() for path in moved.glob("include/siac/*.h"))
    exported = run("nm", "--dynamic", "--defined-only", "-j", moved / "lib/libsiac.so").split()
    assert sorted(exported) == sorted(re.findall(r"^SIAC_API [^(]*?(\w+)\(", headers, re.M))


@pytest.mark.parametrize("compiler", [["cc", "-xc", "-std=c99"], ["c++", "-xc++", "-std=c++11"]])
def test_each_header_compiles_alone(moved, compiler):
    headers = sorted(moved.glob("include/siac/*.h"))
    run(*compiler, "-fsyntax-only", "-Wall", "-Werror", "-I", moved / "include", *headers)


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config_builds_the_solver(moved, tmp_path, static):
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", *["--static"] * static, "siac",
                            PKG_CONFIG_PATH=moved / "lib/pkgconfig"))
    flags[flags.index("-lsiac")] = "-l:libsiac.a" if static else "-lsiac"
    run("cc", moved / EXAMPLES / "in-situ/advection.c", "-o", tmp_path / "solver", *flags, "-lm")
    assert_the_solver_gains_accuracy(tmp_path / "solver",
                                     LD_LIBRARY_PATH="" if static else moved / "lib")


def test_nothing_under_the_gpl_is_linked(moved):
    needed = run("readelf", "--dynamic", moved / "lib/libsiac.so", moved / "lib/SIAC/SIAC.so")
    assert "libklu" in needed
    assert not re.search("cholmod|umfpack|spqr|rbio|mongoose", needed)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is not Debian")
def test_the_debian_package_works_and_names_its_dependencies(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    package, = tmp_path.glob("siac_*.deb")
    depends = set(re.findall(r"(?:^|[,|] )([\w.+-]+)", run("dpkg-deb", "-f", package, "Depends")))
    assert depends >= {"paraview", "python3-paraview", "python3-numpy", "liblapacke", "libgomp1"}
    assert not [name for name in depends if name.endswith("-dev")]
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    assert_the_command_filters(tmp_path / "root/usr", tmp_path)
    assert_python_filters(tmp_path / "root/usr")
    assert_cmake_builds_the_solver(tmp_path / "root/usr", tmp_path / "solver")


def clone_with_uncommitted_changes(clone):
    run("git", "clone", "--quiet", ROOT.as_uri(), clone)
    changed = run("git", "diff", "-z", "--name-only", "--no-renames", "HEAD", cwd=ROOT)
    new = run("git", "ls-files", "-z", "--others", "--exclude-standard", cwd=ROOT)
    for name in filter(None, (changed + new).split("\0")):
        (clone / name).unlink(missing_ok=True)
        if (ROOT / name).is_file():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, clone / name)


def options_of_this_build():
    """With the same compiler flags, the ccache of tools/test spares a second compilation."""
    names = r"CMAKE_\w+_COMPILER_LAUNCHER|CMAKE_BUILD_TYPE|SIAC_WARNINGS_AS_ERRORS|ParaView_DIR"
    cache = (BUILD / "CMakeCache.txt").read_text()
    return [f"-D{name}={value}" for name, value in
            re.findall(rf"^({names}|Python3_EXECUTABLE):\w+=(.*)$", cache, re.M)]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_fresh_clone_builds_installs_and_filters(tmp_path):
    clone, prefix = tmp_path / "clone", tmp_path / "prefix"
    clone_with_uncommitted_changes(clone)
    run("cmake", "-S", clone, "-B", clone / "build", "-G", "Ninja", *options_of_this_build())
    run("cmake", "--build", clone / "build", "--parallel", os.cpu_count(), CCACHE_BASEDIR=clone)
    run("cmake", "--install", clone / "build", "--prefix", prefix)
    shutil.rmtree(clone)
    assert_the_command_filters(prefix, tmp_path)
    assert_cmake_builds_the_solver(prefix, tmp_path / "solver")


def test_a_solver_that_only_filters_needs_no_suitesparse_msgpack_or_cxx(tmp_path):
    build, prefix = tmp_path / "build", tmp_path / "prefix"
    run("cmake", "-S", ROOT / "libsiac", "-B", build, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=None",
        "-DSIAC_WITH_MODELS=OFF", "-DSIAC_WITH_GKYL=OFF",
        "-DCMAKE_SHARED_LINKER_FLAGS=-Wl,--no-undefined,--no-as-needed", CXX="false")
    run("cmake", "--build", build, "--parallel", os.cpu_count())
    run("cmake", "--install", build, "--prefix", prefix)
    shutil.copytree(ROOT / "data/in-situ", prefix / EXAMPLES / "in-situ")
    assert_cmake_builds_the_solver(prefix, tmp_path / "solver")
    assert_python_filters(prefix)

    # Neither looked for, nor linked, nor asked of those who link the static library.
    unwanted = re.compile(r"(?:lib|-l)(?:amd|ldl|klu|msgpack|c?blas|openblas|lapack)")
    for text in ((build / "CMakeCache.txt").read_text(),
                 run("readelf", "--dynamic", prefix / "lib/libsiac.so"),
                 (prefix / "lib/pkgconfig/siac.pc").read_text()):
        assert unwanted.findall(text) == []
    assert unwanted.search((BUILD / "libsiac/siac.pc").read_text())
