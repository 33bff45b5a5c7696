"""Packs the target siac_portable as a wheel and as a zip: pack.py BUILD_FOLDER OUTPUT_FOLDER."""
import platform
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Dict

ROOT = Path(__file__).resolve().parents[2]
WHEELS = runpy.run_path(str(ROOT / "libsiac/python/wheel_builder.py"))
# Every Linux with glibc has these.
C_RUN_TIME = re.compile(r"lib(c|m|dl|pthread|gcc_s)\.so")
# Debian's notices of what is packed. libgomp's covers all of GCC's libraries.
NOTICES = {"GCC": "doc/libgomp1/copyright", "LAPACK": "doc/liblapack-dev/copyright",
           "GPL-3": "common-licenses/GPL-3", "LGPL-2.1": "common-licenses/LGPL-2.1"}


def run(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def gather_libraries(library: Path, folder: Path) -> None:
    """Copies the library and what it needs. The copies get names that no process has loaded."""
    needed = {name: path for name, path in re.findall(r"(\S+) => (/\S+)", run("ldd", library))
              if not C_RUN_TIME.match(name)}
    private = {name: name.replace(".so", "-siac.so") for name in needed}
    sources = {WHEELS["SONAME"]: library, **{private[name]: needed[name] for name in needed}}
    for name, source in sources.items():
        copy = shutil.copyfile(source, folder / name)
        # One change at a time, since patchelf can spoil a file when it makes several.
        run("patchelf", "--set-soname", name, copy)
        run("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN", copy)
        for old, new in private.items():
            run("patchelf", "--replace-needed", old, new, copy)


def platform_tag(folder: Path) -> str:
    """Names the oldest glibc that has every symbol which the folder's libraries use."""
    versions = re.findall(r"GLIBC_2\.(\d+)", run("objdump", "-p", *folder.iterdir()))
    return f"manylinux_2_{max(map(int, versions))}_{platform.machine()}"


def write_zip(wheel: Path, modules: Path, path: Path) -> None:
    """The plugin in Python, with the wheel's package beside it, in one folder."""
    plugin = [modules / "SIACPython.py", modules / "SIACPython.xml",
              *sorted(modules.glob("siac_paraview/*.py"))]
    with zipfile.ZipFile(wheel) as source, zipfile.ZipFile(path, "w") as archive:
        for file in plugin:
            archive.write(file, f"{path.stem}/{file.relative_to(modules)}", zipfile.ZIP_DEFLATED)
        for entry in source.infolist():
            if entry.filename.startswith("libsiac/"):
                content = source.read(entry)
                entry.filename = f"{path.stem}/{entry.filename}"
                archive.writestr(entry, content)


def main(build: Path, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        gather_libraries(build / "portable/libsiac_portable.so", Path(scratch))
        tag = platform_tag(Path(scratch))
        files: Dict[str, bytes] = {
            path.name: path.read_bytes() for path in sorted(Path(scratch).iterdir())}
    for name, notice in NOTICES.items():
        files[f"notices/{name}.txt"] = Path("/usr/share", notice).read_bytes()
    output.mkdir(parents=True, exist_ok=True)
    wheel = WHEELS["write_wheel"](output, files, tag)
    archive = output / f"siac-paraview-{WHEELS['VERSION']}-linux-{platform.machine()}.zip"
    write_zip(wheel, build / "lib/python3/dist-packages", archive)
    print(wheel, archive, sep="\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
