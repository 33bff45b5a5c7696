"""The build back end that pip calls (PEP 517). It compiles libsiac with CMake, without ParaView.

It needs the standard library alone, so that pip fetches nothing and works without a network.
CMAKE_ARGS in the environment holds further options for CMake. The setting build-dir keeps the build
in a folder, relative to the repository's root.
"""
import base64
import hashlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Dict, Optional

_ROOT = Path(__file__).resolve().parents[2]
_PACKAGE = _ROOT / "libsiac/python/libsiac"
VERSION = ".".join(re.findall(r"^#define SIAC_VERSION_[A-Z]+ (\d+)$",
                              (_ROOT / "libsiac/include/siac/version.h").read_text(), re.M))
_NAME = f"libsiac-{VERSION}"
SONAME = "libsiac.so.0"
_METADATA = f"""\
Metadata-Version: 2.2
Name: libsiac
Version: {VERSION}
Summary: Smoothness-increasing accuracy-conserving filters for discontinuous Galerkin data
Classifier: Typing :: Typed
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
""".encode()

Settings = Optional[Dict[str, str]]


def _compile(folder: Path) -> bytes:
    """Returns the shared library, without the parts that the package does not call."""
    configure = ["-S", str(_ROOT / "libsiac"), "-B", str(folder), "-DSIAC_WITH_MODELS=OFF",
                 "-DSIAC_WITH_GKYL=OFF", *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
    for arguments in configure, ["--build", str(folder), "--target", "siac_shared", "-j", jobs]:
        if not shutil.which("cmake") or subprocess.run(["cmake", *arguments]).returncode != 0:
            raise SystemExit("libsiac did not build. It needs CMake 3.20 or later, make, and a C "
                             "compiler with OpenMP. On Debian, install the packages cmake and "
                             "build-essential.")
    return (folder / SONAME).read_bytes()


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def _describe(platform: str) -> Dict[str, bytes]:
    # ctypes ties the wheel to the platform, but to no version of Python.
    wheel = ("Wheel-Version: 1.0\nGenerator: libsiac\nRoot-Is-Purelib: false\n"
             f"Tag: py3-none-{platform}\n")
    return {f"{_NAME}.dist-info/METADATA": _METADATA, f"{_NAME}.dist-info/WHEEL": wheel.encode()}


def _this_platform() -> str:
    return re.sub("[-.]", "_", sysconfig.get_platform())


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: Settings = None) -> str:
    """Lets pip find a missing NumPy before anything is compiled."""
    for name, content in _describe(_this_platform()).items():
        Path(metadata_directory, name).parent.mkdir(exist_ok=True)
        Path(metadata_directory, name).write_bytes(content)
    return f"{_NAME}.dist-info"


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: Optional[str] = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        library = _compile(_ROOT / (config_settings or {}).get("build-dir", scratch))
    return write_wheel(Path(wheel_directory), {SONAME: library}, _this_platform()).name


def write_wheel(folder: Path, beside: Dict[str, bytes], platform: str) -> Path:
    """Packs the Python sources, and the given files beside them."""
    files = {f"libsiac/{path.name}": path.read_bytes()
             for path in sorted([*_PACKAGE.glob("*.py"), _PACKAGE / "py.typed"])}
    files.update({f"libsiac/{name}": content for name, content in beside.items()})
    files.update(_describe(platform))
    record = f"{_NAME}.dist-info/RECORD"
    files[record] = ("".join(map(_record, files, files.values())) + f"{record},,\n").encode()
    wheel = folder / f"{_NAME}-py3-none-{platform}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    sdist = Path(sdist_directory, f"{_NAME}.tar.gz")
    with tarfile.open(sdist, "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for name in "pyproject.toml", "libsiac":
            archive.add(_ROOT / name, f"{_NAME}/{name}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
        entry = tarfile.TarInfo(f"{_NAME}/PKG-INFO")
        entry.size = len(_METADATA)
        archive.addfile(entry, io.BytesIO(_METADATA))
    return sdist.name
