"""libsiac configures on systems that are not laid out as Debian is."""
import json
import platform
import shutil
import subprocess

import pytest
from programs import BUILD, ROOT, run


def test_headers_are_found_anywhere_and_the_processor_by_any_name(tmp_path):
    folders = []
    for header in "lapacke.h", "cblas.h", "msgpack.h":
        folders.append(tmp_path / header[:-2] / "include")
        folders[-1].mkdir(parents=True)
        (folders[-1] / header).touch()
    x86 = platform.machine() == "x86_64"
    run("cmake", "-S", ROOT / "libsiac", "-B", tmp_path, "-G", "Ninja", "-DCMAKE_SYSTEM_NAME=Linux",
        f"-DCMAKE_SYSTEM_PROCESSOR={'amd64' if x86 else 'other'}",
        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        "-DCMAKE_PREFIX_PATH=" + ";".join(str(folder.parent) for folder in folders))
    commands = [unit["command"]
                for unit in json.loads((tmp_path / "compile_commands.json").read_text())]
    assert commands and all(f"{folder} " in each for folder in folders for each in commands)
    assert any("-mavx2" in each for each in commands) == x86


@pytest.mark.parametrize("wanted, found", [("0.1", True), ("0.2", True), ("0.3", False)])
def test_cmake_and_pkg_config_accept_this_version_for_an_earlier_one(tmp_path, wanted, found):
    shutil.copy(BUILD / "libsiac/SIACConfigVersion.cmake", tmp_path)
    (tmp_path / "SIACConfig.cmake").touch()
    script = tmp_path / "find.cmake"
    script.write_text(f'find_package(SIAC {wanted} REQUIRED PATHS "{tmp_path}" NO_DEFAULT_PATH)')
    for command in (["cmake", "-P", script],
                    ["pkg-config", f"--atleast-version={wanted}", BUILD / "libsiac/siac.pc"]):
        assert (subprocess.run(command, capture_output=True).returncode == 0) == found
