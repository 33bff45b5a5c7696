"""Appended data, in the command and in `siac paraview`, with a libexpat that defers parsing."""
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from command_support import (SIAC, in_an_empty_folder, read, save_index,  # noqa: F401
                             siac_program)
from commands import MODULES, attempt, on_a_screen, run
from fields import modal_image, uniform_edges
from support import BUILD, PLUGIN

PROBE = MODULES / "siac_command/siac_appended_probe"


def download_libexpat(folder):
    """Unpacks the newest in the folder, and installs nothing. Returns apt's complaint, if any."""
    lists = folder / "lists"
    lists.mkdir(parents=True, exist_ok=True)
    private = ["-o", f"Dir::State::Lists={lists}", "-o", f"Dir::Cache={folder}"]
    result = attempt("apt-get", "download", "libexpat1", cwd=folder)
    if result.returncode:  # the system's lists are old or absent
        attempt("apt-get", *private, "update")
        result = attempt("apt-get", *private, "download", "libexpat1", cwd=folder)
    shutil.rmtree(lists)
    for package in folder.glob("libexpat1_*.deb"):
        run("dpkg-deb", "--extract", package, folder)
    return result.stderr if result.returncode else ""


@pytest.fixture(scope="module")
def faulty():
    """The variables under which ParaView has the fault."""
    if attempt(PROBE).returncode:
        return {}
    folder = BUILD / "tests/newer-expat"
    if not shutil.which("apt-get"):
        pytest.skip("this ParaView reads appended data, and no apt can fetch a newer libexpat")
    if not any(folder.rglob("libexpat.so.1")) and (complaint := download_libexpat(folder)):
        pytest.skip(f"this ParaView reads appended data, and no newer libexpat came: {complaint}")
    library = next(folder.rglob("libexpat.so.1"))
    if b"XML_SetReparseDeferralEnabled" not in library.read_bytes():
        shutil.rmtree(folder)
        pytest.skip("the newest libexpat that apt knows does not defer parsing: run apt-get update")
    return {"LD_LIBRARY_PATH": library.parent}


def save_appended(name, level=0, base64=False, compressed=False):
    writer = vtkXMLImageDataWriter()
    writer.SetFileName(name)
    # Random modes of no weight keep the compressed data longer than what VTK parses at once.
    noise = np.random.default_rng(1)
    writer.SetInputData(modal_image(
        {"u": lambda x: level + x + 1e-14 * noise.normal(size=x.shape)}, uniform_edges([999]), 1))
    writer.SetEncodeAppendedData(base64)
    writer.SetCompressorType(int(compressed))
    assert writer.Write() and b"<AppendedData" in Path(name).read_bytes()


def test_the_probe_agrees_with_paraviews_reader(faulty):
    save_appended("u.vti")
    script = ("from vtkmodules.vtkIOXML import vtkXMLImageDataReader as R; r = R(); "
              "r.SetFileName('u.vti'); r.Update(); print(r.GetOutput().GetNumberOfCells())")
    for variables in {}, faulty:
        cells = attempt("pvpython", "--no-mpi", "-c", script, **variables).stdout.split()[-1]
        assert (cells == "999") == (attempt(PROBE, **variables).returncode == 0)


@pytest.mark.parametrize("ranks", [1, 2])
def test_the_command_reads_every_kind_of_appended_data(faulty, ranks):
    for step in range(4):
        save_appended(f"u_{step}.vti", step, base64=step % 2, compressed=step // 2)
    save_index("in.pvd", *((step, f"u_{step}.vti") for step in range(4)))
    siac_program("filter", "in.pvd", "-o", "out.pvd", "--ranks", ranks, **faulty)
    for step in range(4):
        np.testing.assert_allclose(read("out.pvd", time=step), np.linspace(step, step + 1, 3997),
                                   atol=1e-11)


def test_paraview_starts_with_the_plugin_and_reads_appended_data(faulty, tmp_path):
    """From an installation, whose path has a space, which LD_PRELOAD cannot hold."""
    prefix = tmp_path / "my programs"
    run("cmake", "--install", BUILD, "--prefix", prefix)
    save_appended("u.vti")
    Path("check.py").write_text(
        "import os\nfrom paraview.simple import *\n"
        "try:\n"
        "    smooth = SIACFilter(Input=OpenDataFile('u.vti'))\n"
        "    import siac\n"
        "    siac.to_numpy(smooth).values.tofile('values')\n"
        "finally:\n"
        "    os._exit(0)\n")
    result = attempt(*on_a_screen(), "timeout", 200, prefix / "bin/siac", "paraview",
                     "--disable-registry", "check.py", PV_PLUGIN_PATH="", PYTHONPATH="",
                     XDG_CONFIG_HOME=tmp_path, XDG_RUNTIME_DIR=tmp_path, **faulty)
    assert os.path.exists("values"), result.stdout + result.stderr
    np.testing.assert_allclose(np.fromfile("values"), np.linspace(0, 1, 3997), atol=1e-11)


def test_the_remedy_is_applied_only_where_the_fault_is(faulty):
    Path("paraview").write_text('#!/bin/sh\nprintf "%s\\n" "$LD_PRELOAD" "$PV_PLUGIN_PATH" "$@"\n')
    os.chmod("paraview", 0o755)
    for variables in {}, faulty:
        preload, plugins, *words = run(
            SIAC, "paraview", "--dr", "a b.vtu", SIAC_PARAVIEW="./paraview", LD_PRELOAD="libm.so.6",
            PV_PLUGIN_PATH="/mine", **variables).splitlines()
        assert (plugins, words) == (f"{PLUGIN.resolve().parent}:/mine", ["--dr", "a b.vtu"])
        assert preload.endswith("libm.so.6")
        assert ("siac_appended" in preload) == (attempt(PROBE, **variables).returncode != 0)


def test_a_missing_paraview_is_reported():
    assert "SIAC_PARAVIEW" in siac_program("paraview", status=4, SIAC_PARAVIEW="absent")
