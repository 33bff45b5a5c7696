"""The siac command on damaged files, failing readers and failing writes."""
import base64
import codecs
import gzip
import json
import os
import re
import resource
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

from command_support import (SAMPLE, in_an_empty_folder, read, save, save_index,  # noqa: F401
                             save_step, siac, siac_program, xdmf_item)
from fields import modal_image, open_sample, uniform_edges
from siac_command.encoding import hidden_fault
from support import DATA, external_sample, output_of


def cut(name, fraction):
    os.truncate(name, int(os.path.getsize(name) * fraction))


def assert_refused(*words, naming, run=siac):
    before = sorted(os.listdir())
    log = run("filter", *words, "-o", "out.pvd", status=1)
    assert all(part in log for part in naming) and len(log.splitlines()) <= 2, log
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize("name, mode", [("u.vtk", "Ascii"), ("u.vtk", "Binary"), ("u.vtu", "Ascii"),
                                        ("u.vtu", "Binary")])
@pytest.mark.parametrize("fraction", [0, 0.3, 0.6, 0.95])
def test_a_file_that_is_cut_short_is_refused_by_name(name, mode, fraction):
    save(output_of(open_sample("dealii/legacy-q1.vtk")), name, mode)
    cut(name, fraction)
    assert_refused(name, naming=[f"'{name}'", "again"])


def test_a_legacy_file_that_ends_within_a_number_gets_a_warning():
    Path("u.vtk").write_bytes((DATA / "dealii/legacy-q1.vtk").read_bytes().rstrip()[:-2])
    assert "'u.vtk' has no end to its last line" in siac("filter", "u.vtk", "-o", "out.vti")
    siac("filter", DATA / "dealii/legacy-q1.vtk", "-o", "whole.vti", "--strict")


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_cut_piece_is_named_and_not_its_index(ranks):
    shutil.copytree(DATA / "fenicsx/q1-two-ranks", "run")
    cut("run/u_p1_000000.vtu", 0.9)
    assert_refused("run/u.pvd", "--ranks", ranks, naming=["'run/u_p1_000000.vtu' is cut short"],
                   run=siac if ranks == 1 else siac_program)


def test_a_cut_step_is_named_and_the_others_are_kept():
    for step in range(3):
        save_step(f"u_{step}.vti", step)
    save_index("in.pvd", *((step, f"u_{step}.vti") for step in range(3)))
    cut("u_1.vti", 0.8)
    for inputs in "in.pvd", "u_*.vti":
        log = siac("filter", inputs, "-o", "out.pvd", "--overwrite", status=1)
        assert "At step 2" in log and "'u_1.vti' is cut short" in log
        assert not os.path.exists("out.pvd") and os.path.exists("out/out_0000.vti")


@pytest.mark.parametrize("change, cause", [
    (lambda text: bytes(4096), "zeros"),
    (gzip.compress, "compressed archive"),
    (lambda _: b"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
    (lambda text: text.replace(b"<Piece", b"<Piece <"), "cannot be read")])
def test_what_is_wrong_with_a_file_is_said(change, cause):
    save_step("u.vti", 1)
    Path("u.vti").write_bytes(change(Path("u.vti").read_bytes()))
    assert_refused("u.vti", naming=["'u.vti'", cause])


@pytest.mark.parametrize("encoded", [False, True])
@pytest.mark.parametrize("header, order", [(32, 1), (64, 1), (64, 0)])
def test_every_cut_in_appended_data_is_found_and_missing_end_tags_are_no_fault(encoded, header,
                                                                               order):
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(modal_image({"u": np.sin, "v": np.cos}, uniform_edges([3]), 1))
    writer.SetFileName("u.vti")
    writer.SetCompressorTypeToNone()
    writer.SetEncodeAppendedData(encoded)
    writer.SetHeaderType(header)
    writer.SetByteOrder(order)
    writer.Write()
    text = Path("u.vti").read_bytes()
    start, end = text.index(b"_", text.index(b"<AppendedData")), text.rindex(b"\n  </AppendedData")
    for size in range(len(text), start, -1):
        os.truncate("u.vti", size)
        assert bool(hidden_fault("u.vti")) == (size < end), size
    Path("u.vti").write_bytes(text[:end - 8])
    assert_refused("u.vti", naming=["'u.vti' is cut short"])


def write_image(form, text):
    Path("u.vti").write_text(
        '<VTKFile type="ImageData"><ImageData WholeExtent="0 8 0 0 0 0" Origin="0 0 0" '
        'Spacing="1 1 1"><Piece Extent="0 8 0 0 0 0"><CellData><DataArray type="Float64" '
        f'Name="u 1.5-100" NumberOfComponents="2" format="{form}">\n{text}\n</DataArray>'
        "</CellData></Piece></ImageData></VTKFile>")


def test_base64_in_several_lines_is_refused():
    data = np.uint32(128).tobytes() + np.tile([1.0, 0.0], 8).tobytes()
    write_image("binary", base64.encodebytes(data).decode())
    assert_refused("u.vti", naming=["'u.vti' has '\\n' within its base64"])
    write_image("binary", base64.b64encode(data).decode())
    siac("filter", "u.vti", "-o", "out.vti")
    np.testing.assert_allclose(read("out.vti", "u 1.5-100"), 1)


def test_fortrans_exponents_without_an_e_are_refused():
    write_image("ascii", "1.0 0.25-105 " * 8)
    assert_refused("u.vti", naming=["'u.vti' has the number 0.25-105"])
    write_image("ascii", "1.0E+000-0.25E-105 1.0-0.0 " * 4)  # full columns, which VTK can part
    siac("filter", "u.vti", "-o", "out.vti")
    np.testing.assert_allclose(read("out.vti", "u 1.5-100"), 1)
    text = (DATA / "dealii/legacy-q1.vtk").read_text()
    Path("u.vtk").write_text(re.sub(r"(LOOKUP_TABLE default\s+\S+)", r"\1-105", text))
    assert_refused("u.vtk", naming=["'u.vtk' has the number"])


def test_appended_base64_in_several_lines_is_refused():
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(modal_image({"u": np.sin, "v": np.cos}, uniform_edges([8]), 1))
    writer.SetFileName("u.vti")
    writer.SetCompressorTypeToNone()
    writer.Write()
    head, mark, data = Path("u.vti").read_text().partition("   _")
    Path("wrapped.vti").write_text(head + mark + re.sub(r"(\S{76})", r"\1\n", data))
    assert_refused("wrapped.vti", naming=["has '\\n' within its base64"])
    assert hidden_fault("u.vti") is None


@pytest.mark.parametrize("number, cause", [
    ("1,5", "1,5, with a comma"), ("0.15D+01", "has a D for its E"), ("*******", "did not fit")])
def test_numbers_that_vtk_cannot_read_are_not_called_damage(number, cause):
    write_image("ascii", f"{number} 0 " * 8)
    text = (DATA / "dealii/legacy-q1.vtk").read_text()
    Path("u.vtk").write_text(re.sub(r"(LOOKUP_TABLE default\s+)\S+", rf"\g<1>{number}", text))
    for name in "u.vti", "u.vtk":
        log = siac("info", name, status=1)
        assert cause in log and "damaged" not in log
    write_image("ascii", "  1.5000000000000000E+000 0 " * 8)
    siac("filter", "u.vti", "-o", "out.vti")
    np.testing.assert_allclose(read("out.vti", "u 1.5-100"), 1.5)


def test_a_bracket_in_a_name_is_named_and_the_remedy_works():
    save_step("u.vti", 1, array="a>b")
    Path("u.vti").write_text(Path("u.vti").read_text().replace("a&gt;b", "a>b"))
    assert_refused("u.vti", naming=["Write &gt; for it"])
    Path("u.vti").write_text(Path("u.vti").read_text().replace("a>b", "a&gt;b"))
    assert "array 'a>b'" in siac("info", "u.vti")


def test_raw_data_that_were_copied_as_text_are_refused():
    writer = vtkXMLImageDataWriter()
    writer.SetInputData(modal_image({"u": np.sin, "v": np.cos}, uniform_edges([400]), 1))
    writer.SetFileName("u.vti")
    writer.SetCompressorTypeToNone()
    writer.EncodeAppendedDataOff()
    writer.Write()
    Path("text.vti").write_bytes(Path("u.vti").read_bytes().replace(b"\n", b"\r\n"))
    assert_refused("text.vti", naming=["copy it as binary"])
    assert hidden_fault(shutil.copy("u.vti", "binary.vti")) is None


def test_names_and_comments_are_not_taken_for_data():
    image = modal_image({"p[0.5-100Hz]": np.abs, "0.5-100": np.abs}, uniform_edges([8]), 1)
    for name in "u.vtk", "u.vti":
        save(image, name, "Ascii" if name == "u.vtk" else "Binary")
    Path("u.vti").write_text(Path("u.vti").read_text().replace(
        "<CellData>", '<CellData><!-- <DataArray Name="p" format="binary"/> -->'))
    for name in "u.vtk", "u.vti":
        siac("filter", name, "-o", "out.vti", "--overwrite", "--strict")
        np.testing.assert_allclose(read("out.vti", "0.5-100"), np.linspace(0, 1, 33), atol=1e-9)


def test_a_legacy_file_may_have_a_byte_order_mark():
    for step, mark in enumerate([b"", codecs.BOM_UTF8]):
        Path(f"u_{step}.vtk").write_bytes(mark + (DATA / "dealii/legacy-q1.vtk").read_bytes())
    siac("filter", "u_*.vtk", "-o", "OUT.PVD", "--strict")
    np.testing.assert_array_equal(read("OUT.PVD", time=1), read("OUT.PVD", time=0))
    assert sorted(os.listdir()) == ["OUT", "OUT.PVD", "u_0.vtk", "u_1.vtk"]


@pytest.mark.parametrize("index, words", [("in.pvd", []), ("in.pvd", ["--reader", "PVDReader"]),
                                          ("IN.PVTU", [])])
def test_an_index_from_windows_is_read(index, words):
    shutil.copytree(DATA / "fenicsx/q1-two-ranks", "run")
    save_index("in.pvd", (0, "run\\u000000.pvtu"))
    Path("IN.PVTU").write_text(Path("run/u000000.pvtu").read_text().replace('Source="',
                                                                            'Source=".\\run\\'))
    siac("filter", index, *words, "-o", "OUT.VTU", "--output-grid", "unstructured")
    siac("filter", "run/u.pvd", "-o", "out.vti")
    np.testing.assert_array_equal(read("OUT.VTU"), read("out.vti"))


def test_a_format_without_a_reader_is_not_called_damage():
    Path("run.nek6000").write_text("filetemplate: run%01d.f%05d\n")
    log = siac("info", "run.nek6000", status=1)
    assert "no reader for files that end in .nek6000" in log and "damaged" not in log
    Path("run.vtk").write_text("filetemplate: run%01d.f%05d\n")
    assert "damaged" in siac("info", "run.vtk", status=1)


@pytest.mark.parametrize("with_mpi, status, said", [('exec pvbatch "$@"', 0, "wrote"),
                                                    ("exit 1", 1, "ADIOS2VTXReader crashed")])
def test_a_reader_that_crashes_without_mpi_is_tried_with_it(with_mpi, status, said):
    """This ParaView has no such reader, so a script plays its part."""
    save_step("u.vti", 1)
    event = json.dumps(["reading", [0, ["u.vti", "ADIOS2VTXReader", False, os.devnull]]])
    Path("batch").write_text(f"""#!/bin/sh
        case "$*" in *--no-mpi*) printf '\\036siac %s\\n' '{event}'; exit 1;; esac
        {with_mpi}""")
    os.chmod("batch", 0o755)
    assert said in siac_program("filter", "u.vti", "-o", "out.vti", status=status,
                                SIAC_PVBATCH=os.path.abspath("batch"))


def test_a_name_that_is_not_utf8_does_not_ruin_the_output():
    text = (DATA / "dealii/legacy-q1.vtk").read_bytes()
    Path("u.vtk").write_bytes(text.replace(b"SCALARS u ", b"SCALARS \xe9 "))
    siac("filter", "u.vtk", "-o", "out.vti")
    assert abs(read("out.vti", "é")).max() == pytest.approx(1, abs=0.05)
    assert "é" in [each["name"] for each in json.loads(siac("info", "u.vtk", "--json"))["arrays"]]


def test_a_file_that_crashes_its_reader_is_refused_with_the_cause():
    save_step("u.vti", 1)
    Path("u.vti").write_text(Path("u.vti").read_text(), encoding="utf-16")
    assert_refused("u.vti", naming=["'u.vti' is UTF-16"], run=siac_program)


def write_xdmf():
    """u = x on 6 x 6 bilinear elements."""
    corners = np.array([[i + a, j + b] for j in range(6) for i in range(6)
                        for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]], dtype=float)
    cells = xdmf_item(np.arange(144).reshape(36, 4))
    Path("u.xmf").write_text(f"""<?xml version="1.0"?><Xdmf Version="2.0"><Domain>
        <Grid GridType="Collection" CollectionType="Temporal"><Grid GridType="Collection">
        <Time Value="0.5"/><Grid Name="u" GridType="Uniform">
        <Topology TopologyType="Quadrilateral" NumberOfElements="36">{cells}</Topology>
        <Geometry GeometryType="X_Y_Z">{xdmf_item(corners[:, 0])}{xdmf_item(corners[:, 1])}
        {xdmf_item(0 * corners[:, 0])}</Geometry>
        <Attribute Name="u" Center="Node">{xdmf_item(corners[:, 0])}</Attribute>
        </Grid></Grid></Grid></Domain></Xdmf>""")


def test_a_reader_that_crashes_gives_way_to_one_that_works():
    write_xdmf()
    log = siac_program("filter", "u.xmf", "-o", "out.vti")
    assert "failed on 'u.xmf', so XDMFReader is used. Add --reader XDMFReader" in log
    np.testing.assert_allclose(read("out.vti"), np.tile(np.linspace(0, 6, 25), 25), atol=1e-12)
    assert "failed" not in siac("filter", "u.xmf", "-o", "chosen.vti", "--reader", "XDMFReader")
    np.testing.assert_array_equal(read("chosen.vti"), read("out.vti"))


def test_heavy_data_that_are_missing_are_not_taken_for_an_empty_step():
    write_xdmf()
    text = Path("u.xmf").read_text()
    start, end = text.index('Format="XML">'), text.index("</DataItem>")
    Path("u.xmf").write_text(text[:start] + 'Format="HDF">lost.h5:/cells' + text[end:])
    assert_refused("u.xmf", "--reader", "xdmfreader", naming=["'u.xmf'", "lost.h5"])


def test_spectres_file_is_read():
    report = siac("info", external_sample("public-meshes/VolTestData.xmf"), "--reader",
                  "XDMFReader")
    assert "array 'Psi'" in report


def test_a_flag_chooses_the_reader_of_a_file_with_another_ending():
    save_step("u.vti", 1)
    os.rename("u.vti", "u.result")
    assert_refused("u.result", naming=["'u.result'", "--reader NAME"])
    assert "XMLImageDataReader" in siac("info", "u.result", "--reader", "Best", status=2)
    siac("filter", "u.result", "-o", "out.vti", "--reader", "XMLImageDataReader")
    np.testing.assert_allclose(read("out.vti"), np.linspace(1, 2, 33))


@pytest.fixture
def small_files():
    """Makes writes fail past 50 kB, as a full disk would."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    yield lambda size=50_000: resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("output", ["out.vti", "out.pvti", "out.pvd"])
def test_a_failed_write_names_its_cause(output, small_files):
    save(modal_image({"u": np.add}, uniform_edges([8, 8]), 1), "u.vti")
    small_files()
    log = siac("filter", "u.vti", "-o", output, "--samples-per-element", 16, status=3)
    assert "File too large" in log and output in log
    assert not list(Path().rglob("out*.*[id]"))


def test_an_output_whose_name_the_system_refuses_names_the_cause():
    for suffix in ".vti", ".pvti":
        assert "too long" in siac("filter", SAMPLE, "-o", "u" * 300 + suffix, status=3)
    os.mkdir("out.vti")
    assert "Is a directory" in siac("filter", SAMPLE, "-o", "out.vti", "--overwrite", status=3)
