"""What can be told of Windows' packages without running them. `tools/port windows` runs this."""
import re
import subprocess
import zipfile

PLATFORM = "-win"


def objdump(option, packages):
    library, = packages.glob("*/libsiac/libsiac.dll")
    return subprocess.check_output(["x86_64-w64-mingw32-objdump", option, library], text=True)


def test_the_dll_needs_only_windows_own(packages):
    needed = set(re.findall(r"DLL Name: (.*)", objdump("-p", packages)))
    assert needed == {"KERNEL32.dll", "msvcrt.dll"}


def test_the_dll_exports_every_function_that_python_calls(packages):
    exported = set(re.findall(r"^\t\[ *\d+\] (\w+)$", objdump("-p", packages), re.M))
    source, = packages.glob("*/libsiac/_library.py")
    called = set(re.findall(r'^    "(siac_\w+)":', source.read_text(), re.M))
    assert "siac_dataset_sample" in called and called <= exported
    assert {name.split("_")[0] for name in exported} == {"siac"}


def test_no_wide_move_needs_an_aligned_stack(packages):
    moves = set(re.findall(r"\t(vmov\w+) (?=.*%[yz]mm).*\(", objdump("-d", packages)))
    assert "vmovupd" in moves
    assert not [move for move in moves if move.startswith(("vmovap", "vmovdqa"))]


def test_the_wheel_holds_the_zips_package(packages):
    wheel = zipfile.ZipFile(*packages.glob("libsiac-*-py3-none-win_amd64.whl"))
    folder, = packages.glob("*/libsiac")
    assert {"libsiac.dll", "MinGW-notice.txt"} < {path.name for path in folder.iterdir()}
    for path in folder.iterdir():
        assert wheel.read(f"libsiac/{path.name}") == path.read_bytes()
