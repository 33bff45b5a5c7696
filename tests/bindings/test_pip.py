"""pip installs libsiac without ParaView or a network, from each kind of source."""
import re
import shutil
import sys
import tarfile

import pytest

from programs import BUILD, ROOT, attempt, run

SCRIPT = """
import importlib.metadata, libsiac
assert importlib.metadata.version("libsiac") == libsiac.__version__
assert abs(libsiac.Field([[0.5, 0.5], [1.5, 0.5]], [(0, 2)])(1.25) - 1.25) < 1e-13
print(open("/proc/self/maps").read())
"""


def options_of_this_build():
    """With the same compiler flags, the ccache of tools/test spares every compilation."""
    names = r"CMAKE_C_COMPILER_LAUNCHER|CMAKE_BUILD_TYPE|SIAC_WARNINGS_AS_ERRORS|SIAC_WITH_\w+"
    found = re.findall(rf"^({names}):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.M)
    return " ".join(["-GNinja", *(f"-D{name}={value}" for name, value in found)])


def pip(folder, action, *arguments, cwd=None, **variables):
    settings = ["--config-settings", "build-dir=build"] * (action != "uninstall")
    return attempt(folder / "venv/bin/python", "-m", "pip", "--isolated", "--no-cache-dir", action,
                   *["--no-index", *settings] * bool(settings), *arguments, cwd=cwd or folder,
                   **{"CMAKE_ARGS": options_of_this_build(), "CCACHE_BASEDIR": folder,
                      "CXX": "false", "TMPDIR": folder, "PYTHONPATH": "", **variables})


def must(result):
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture
def folder(tmp_path):
    """Holds an environment that has NumPy and pip, and the unpacked source distribution."""
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    name = run(sys.executable, "-B", "-c", "import wheel_builder as b; print(b.build_sdist('.'))",
               cwd=tmp_path, PYTHONPATH=ROOT / "libsiac/python").strip()
    with tarfile.open(tmp_path / name) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # or Python 3.12 warns
        archive.extractall(tmp_path)
    (tmp_path / name.removesuffix(".tar.gz")).rename(tmp_path / "source")
    return tmp_path


def assert_it_filters_by_itself(folder):
    shutil.rmtree(folder / "source")
    # The repository's root has a folder libsiac, which must not hide the package.
    mapped = run(folder / "venv/bin/python", "-c", SCRIPT, cwd=ROOT, PYTHONPATH="")
    library, = set(re.findall(r"\S*libsiac\.so\S*", mapped))
    assert library.startswith(str(folder / "venv")) and "vtk" not in mapped


def test_a_folder_is_installed_and_uninstalled(folder):
    must(pip(folder, "install", ".", cwd=folder / "source"))
    assert_it_filters_by_itself(folder)
    must(pip(folder, "uninstall", "--yes", "libsiac"))
    assert list(folder.glob("venv/**/*siac*")) == []


def test_a_git_url_gives_a_typed_wheel_that_installs_without_a_compiler(folder):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.org"
    for command in ["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Add all"]:
        run("git", *command, cwd=folder / "source")
    must(pip(folder, "wheel", "--no-deps", f"git+{(folder / 'source').as_uri()}"))
    wheel, = folder.glob("libsiac-*-py3-none-*.whl")
    must(pip(folder, "install", wheel, PATH=""))
    assert_it_filters_by_itself(folder)
    assert list(folder.glob("venv/**/site-packages/libsiac/py.typed"))


def test_a_failed_build_says_what_to_install(folder):
    result = pip(folder, "install", "./source", PATH="")
    assert result.returncode != 0 and "build-essential" in result.stdout + result.stderr
