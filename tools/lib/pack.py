"""Packs a shared libsiac, for Linux or Windows, as a wheel and as a zip: pack.py LIBRARY FOLDER."""
import platform
import re
import runpy
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WHEELS = runpy.run_path(str(ROOT / "libsiac/python/wheel_builder.py"))
# The DLL holds parts of MinGW's run time and its POSIX threads, whose terms ask for this notice.
MINGW_NOTICE = Path("/usr/share/doc/mingw-w64-common/copyright")
OLDEST_GLIBC = 17  # pip knows no older one on most processors


def linux_tag(library: Path) -> str:
    """Names the oldest glibc that has every symbol which the library uses."""
    needs = subprocess.check_output(["objdump", "-p", library], text=True)
    minor = max(OLDEST_GLIBC, *map(int, re.findall(r"GLIBC_2\.(\d+)", needs)))
    return f"manylinux_2_{minor}_{platform.machine()}"


def write_zip(wheel: Path, path: Path) -> None:
    """The plugin in Python, with the wheel's package and a sample beside it, in one folder."""
    plugin = ROOT / "plugin/pure"
    with zipfile.ZipFile(wheel) as source, tempfile.TemporaryDirectory() as scratch, \
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        proxies = Path(scratch, "SIACPython.xml")
        subprocess.check_call([sys.executable, ROOT / "plugin/flatten_proxies.py", proxies,
                               *sorted(ROOT.glob("xml/*.xml"))])
        archive.write(proxies, f"{path.stem}/{proxies.name}")
        archive.write(ROOT / "data/fenicsx/q2/u_p0_000000.vtu", f"{path.stem}/example.vtu")
        for file in sorted(plugin.rglob("*.py")):
            archive.write(file, f"{path.stem}/{file.relative_to(plugin)}")
        for entry in source.infolist():
            if entry.filename.startswith("libsiac/"):
                content = source.read(entry)
                entry.filename = f"{path.stem}/{entry.filename}"
                archive.writestr(entry, content)


def main(library: Path, output: Path) -> None:
    if library.suffix == ".dll":
        system, tag = "windows-x86_64", "win_amd64"
        files = {"libsiac.dll": library.read_bytes(), "MinGW-notice.txt": MINGW_NOTICE.read_bytes()}
    else:
        system, tag = f"linux-{platform.machine()}", linux_tag(library)
        files = {WHEELS["SONAME"]: library.read_bytes()}
    output.mkdir(parents=True, exist_ok=True)
    wheel = WHEELS["write_wheel"](output, files, tag)
    archive = output / f"siac-paraview-{WHEELS['VERSION']}-{system}.zip"
    write_zip(wheel, archive)
    print(wheel, archive, sep="\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
