"""The siac command: its options, its outputs, and its care for files."""
import html
import json
import os
import re
import pty
import shutil
import signal
import subprocess

import numpy as np
import pytest
from paraview import simple

from any_cells import cell_grid, lagrange_cell, node_positions
from command_support import (SAMPLE, SIAC, in_an_empty_folder, read, save,  # noqa: F401
                             save_index, save_step, siac, siac_program)
from fields import modal_image, open_sample, project, uniform_edges
from siac import from_numpy
from siac_command import options
from support import DATA, output_of, point_array, points_of


def test_every_property_has_a_flag_with_its_choices():
    proxy = simple.SIACFilter(Input=open_sample("modal/sine-1d.vti"))
    assert sorted(option.property for option in options.ALL) == sorted(
        set(proxy.ListProperties()) - {"Input", "IdleOptions"})
    for option in options.ALL:
        if option.parsing.get("metavar", "").startswith("{"):
            parse, listed = option.parsing["type"], option.parsing["metavar"][1:-1].split(",")
            assert list(map(parse, listed)) == proxy.GetProperty(option.property).Available


@pytest.mark.parametrize("output, ranks", [("out.vti", 1), ("out.vti", 2), ("out.pvti", 2)])
def test_the_output_reopens_and_equals_the_filters(output, ranks):
    sample = "fenicsx/q1-two-ranks/u.pvd"
    siac("filter", DATA / sample, "-o", output, "--method", "siac", "--gradient",
         "--boundary", "Cell Average", "--samples-per-element", 3, "--interface-x", 0.5,
         ranks=ranks)
    expected = output_of(simple.SIACFilter(
        Input=open_sample(sample), Method="SIAC", Boundary="Cell Average", SamplesPerElement=3,
        InterfacesX=[0.5], ComputeGradient=1))
    for name in "u", "u_gradient":
        np.testing.assert_allclose(read(output, name), point_array(expected, name), atol=1e-11)
    assert sorted(os.listdir()) == (["out.vti"] if output == "out.vti" else ["out", "out.pvti"])


def test_one_file_from_several_ranks_has_each_point_once():
    siac("filter", DATA / "fenicsx/q1-two-ranks/u.pvd", "-o", "out.vtu", "--output-grid",
         "unstructured", ranks=2)
    joined = output_of(simple.OpenDataFile(os.path.abspath("out.vtu")))
    whole = output_of(simple.SIACFilter(Input=open_sample("fenicsx/q1-two-ranks/u.pvd")))
    order = np.lexsort(points_of(joined).T)
    assert joined.GetNumberOfCells() == whole.GetNumberOfCells()
    np.testing.assert_allclose(points_of(joined)[order], points_of(whole), atol=1e-14)
    np.testing.assert_allclose(point_array(joined, "u")[order], point_array(whole, "u"), atol=1e-12)


def test_names_stay_text():
    name = "it's \"a\" $HOME & [1] é"
    save_step(name + ".vti", 1, array=html.escape(name))  # this VTK's writer does not escape
    siac("filter", name + ".vti", "--array", name, "-o", name + " out.pvd")
    np.testing.assert_allclose(read(name + " out.pvd", name), np.linspace(1, 2, 33))


def test_unequal_elements_need_a_rectilinear_output():
    edges = np.array([0, 1, 2, 3, 5, 7, 9.0])
    save(output_of(from_numpy(project(np.square, [edges], 2), [edges])), "in.vtr")
    assert "name in .vtr" in siac("filter", "in.vtr", "-o", "out.vti", status=2)
    siac("filter", "in.vtr", "-o", "out.vtr", "--samples-per-element", 1)
    np.testing.assert_allclose(read("out.vtr"), edges**2, atol=1e-11)


@pytest.mark.parametrize("flag, choice", [("--basis", "monomial"), ("--space", "serendipity")])
def test_a_flag_that_has_no_meaning_is_remarked_on(flag, choice):
    log = siac("filter", SAMPLE, "-o", "out.vti", flag, choice)
    assert "ignored" in log and flag in log


def test_the_ending_vtr_asks_for_a_rectilinear_grid():
    siac("filter", SAMPLE, "-o", "out.vti")
    siac("filter", SAMPLE, "-o", "out.vtr")
    np.testing.assert_array_equal(read("out.vtr"), read("out.vti"))
    curved = DATA / "fenicsx/cylinder/u.pvd"
    assert "The ending .vtr asks" in siac("filter", curved, "-o", "curved.vtr", status=2)
    named = re.search(r"\.vt[iru]", siac("info", curved).partition("output")[2])[0]
    siac("filter", curved, "-o", "curved" + named, "--samples-per-element", 1)


def test_stretched_cells_give_a_vtu_or_a_vtr():
    kind, nodes = lagrange_cell("Quadrilateral", 2)
    boxes = node_positions("Quadrilateral", nodes, 6)
    positions = np.expm1(np.floor(6 * boxes.mean(axis=1, keepdims=True)) / 6)
    positions = positions + (positions + 1) * np.expm1(1 / 6) * 6 * (boxes - boxes[:, :1])
    save(cell_grid(kind, positions, u=positions[..., 0]**2 * positions[..., 1]), "in.vtu")
    for name, grid in ("out.vtu", "vtkUnstructuredGrid"), ("out.vtr", "vtkRectilinearGrid"):
        siac("filter", "in.vtu", "-o", name)
        result = output_of(simple.OpenDataFile(os.path.abspath(name)))
        x, y, _ = points_of(result).T
        assert result.IsA(grid) and len(x) == 25 * 25
        np.testing.assert_allclose(point_array(result, "u"), x**2 * y, atol=1e-10)


def test_a_rotated_image_stays_in_its_place_on_several_ranks():
    image = modal_image({"u": np.add}, uniform_edges([6, 5], [1, 2]), 1)
    image.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
    save(image, "in.vti")
    assert "rotated" in siac("filter", "in.vti", "-o", "out.pvti", status=2)
    siac("filter", "in.vti", "-o", "out.vti", ranks=2)
    result = output_of(simple.OpenDataFile(os.path.abspath("out.vti")))
    assert result.GetBounds() == pytest.approx(image.GetBounds())


def test_a_failed_series_resumes_where_it_stopped():
    for number in 1, 2:
        save_step(f"u_{number}.vti", number)
    save_step("u_10.vti", 10, array="other")
    command = "filter", "u_*.vti", "-o", "out.pvd", "--array", "u"
    assert "At step 3" in siac(*command, status=1)
    assert not os.path.exists("out.pvd")
    assert "--resume" in siac(*command, status=3)
    assert "options changed" in siac(*command, "--resume", "--gradient", status=3)

    first = os.stat("out/out_0000.vti")
    save_step("u_10.vti", 10)
    save_step("u_11.vti", 11)
    assert "2 of 4 steps are done" in siac(*command, "--resume")
    assert os.stat("out/out_0000.vti").st_mtime_ns == first.st_mtime_ns
    assert [read("out.pvd", time=time)[0] for time in range(4)] == pytest.approx([1, 2, 10, 11])

    save_step("u_1.vti", 5)
    assert "3 of 4 steps are done" in siac(*command, "--resume", ranks=2)
    assert read("out.pvd", time=0)[0] == pytest.approx(5)


def test_a_growing_pvd_is_filtered_only_where_it_is_new():
    for number, name in enumerate("abc"):
        save_step(name + ".vti", number)
    save_index("in.pvd", (0, "a.vti"), (0.5, "b.vti"))
    siac("filter", "in.pvd", "-o", "out.pvd", "--resume")
    save_index("in.pvd", (0, "a.vti"), (0.5, "c.vti"), (1, "b.vti"))
    assert "1 of 3 steps are done" in siac("filter", "in.pvd", "-o", "out.pvd", "--resume")
    assert [read("out.pvd", time=time)[0] for time in (0, 0.5, 1)] == pytest.approx([0, 2, 1])


def test_a_signal_leaves_whole_steps_and_no_scratch():
    for number in range(60):
        save_step(f"u_{number}.vti", number)
    command = ["filter", "u_*.vti", "-o", "out.pvd"]
    with subprocess.Popen([SIAC, *command], stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("step 2 of") for line in process.stderr)
        process.send_signal(signal.SIGTERM)
        assert "add --resume" in process.stderr.read()
    assert process.returncode == 130
    assert [name for name in os.listdir() if not name.startswith("u_")] == ["out"]
    assert "resuming" in siac(*command, "--resume")
    assert read("out.pvd", time=59)[0] == pytest.approx(59)


def test_a_series_keeps_its_times_and_shows_a_bar_on_a_terminal():
    frames = DATA / "gkeyll/streaming-f_*.gkyl"
    screen, terminal = pty.openpty()
    subprocess.run([SIAC, "filter", frames, "-o", "out.pvd"], stderr=terminal, check=True)
    shown = b""
    while b"wrote" not in shown:
        shown += os.read(screen, 1 << 16)
    assert b"%  step 3 of 3" in shown and b"streaming-f_2.gkyl" in shown
    reader = simple.OpenDataFile(sorted(map(str, frames.parent.glob(frames.name))))
    times = list(reader.TimestepValues)
    assert list(simple.OpenDataFile(os.path.abspath("out.pvd")).TimestepValues) == times
    assert "3 time steps" in siac("filter", frames, "-o", "one.vti", status=2)
    siac("filter", frames, "-o", "one.vti", "--time", times[1] + 0.01)
    expected = point_array(output_of(simple.SIACFilter(Input=reader), times[1]), "f0")
    np.testing.assert_array_equal(read("one.vti", "f0"), expected)
    np.testing.assert_array_equal(read("out.pvd", "f0", times[1]), expected)


def test_no_input_is_ever_replaced():
    save_step("u.vti", 1)
    os.symlink("u.vti", "link.vti")
    os.mkdir("run")
    shutil.copy("u.vti", "run/run_0000.vti")
    with open("index.pvd", "w") as index:
        index.write('<VTKFile><DataSet file="run/run_0000.vti"/></VTKFile>')
    for given, output in [("u.vti", "u.vti"), ("u.vti", "link.vti"), ("index.pvd", "run.pvd"),
                          ("index.pvd", "run/run_0000.vti")]:
        assert "is an input" in siac("filter", given, "-o", output, "--overwrite", status=3)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_failure_keeps_the_old_output(ranks):
    save_step("out.vti", 1)
    before = os.stat("out.vti")
    assert "--overwrite" in siac("filter", SAMPLE, "-o", "out.vti", status=3)
    assert "'nothing'" in siac("filter", SAMPLE, "-o", "out.vti", "--overwrite", "--array",
                               "nothing", ranks=ranks, status=1)
    assert (os.listdir(), os.stat("out.vti").st_mtime_ns) == (["out.vti"], before.st_mtime_ns)


def test_a_warning_fails_only_a_strict_run():
    command = "filter", SAMPLE, "-o", "out.vti", "--periodic-x"
    assert "does not look periodic" in siac(*command, "--strict", status=1)
    assert os.listdir() == []
    assert siac(*command, "--quiet").startswith("siac: warning: PeriodicX is on")


def test_a_missing_piece_is_not_passed_over():
    shutil.copytree(DATA / "fenicsx/q1-two-ranks", "run")
    os.remove("run/u_p1_000000.vtu")
    assert "u_p1_000000.vtu" in siac("filter", "run/u.pvd", "-o", "out.vti", status=1)


@pytest.mark.parametrize("words, status, complaint", [
    (["absent.vtu", "-o", "out.vti"], 1, "No file"),
    ([DATA / "modal/make_samples.py", "-o", "out.vti"], 1, "no reader for files that end in .py"),
    ([SAMPLE, "-o", "out.txt"], 2, "must end in"),
    ([SAMPLE, "-o", "a\\b.pvd"], 2, "cannot reopen"),
    ([SAMPLE, "-o", "out.vti", "--method", "best"], 2, "not among"),
    ([SAMPLE, "-o", "out.vti", "--ranks", "0"], 2, "from 1 up"),
    ([SAMPLE, "-o", "out.vti", "--resume"], 2, "for a series"),
    ([SAMPLE, "-o", "out.vti", "--reader-option", "Colour=red"], 2, "no property 'Colour'"),
    ([SAMPLE, DATA / "modal/sine-1d.vti", "-o", "out.pvd"], 2, "one format"),
    ([SAMPLE, "-o", "absent/out.vti"], 3, "does not exist")])
def test_mistakes_have_their_own_status(words, status, complaint):
    assert complaint in siac("filter", *words, status=status)
    assert os.listdir() == []


@pytest.mark.parametrize("pvbatch, complaint", [("absent", "Cannot start"), ("true", "early")])
def test_a_broken_paraview_is_reported(pvbatch, complaint):
    assert complaint in siac_program("info", SAMPLE, status=4, SIAC_PVBATCH=pvbatch)


def test_info_reports_the_reading_and_what_to_set():
    image = modal_image({"u": lambda x, z: np.sin(2 * np.pi * x) + z}, uniform_edges([12, 5]), 2,
                        frame_axes=(0, 2))
    save(image, "u.vti")
    report = siac("info", "u.vti")
    for part in "12 x 5 elements", "z from 0 to 1", "degree 2, basis Legendre", "[--periodic-x]":
        assert part in report
    assert "resolved; the filter is sure of 100% of the domain" in report
    assert "convolved with the SIAC kernel" in report and "Expect" in report


def test_info_ends_quietly_if_its_reader_has_gone():
    save(output_of(from_numpy(np.tile([1.0, 0.0], (9, 1)), [(0, 1)])), "flat.vtr")
    unread, pipe = os.pipe()
    os.close(unread)
    result = subprocess.run([SIAC, "info", "flat.vtr"], stdout=pipe, stderr=subprocess.PIPE)
    os.close(pipe)
    assert result.returncode == 0 and b"pipe" not in result.stderr, result.stderr


def test_info_measures_the_jumps():
    # Every element runs from 99 to 101.
    save(output_of(from_numpy(np.tile([100.0, 1.0], (9, 1)), [(0, 1)])), "teeth.vtr")
    array, = json.loads(siac("info", "teeth.vtr", "--json"))["arrays"]
    assert (array["jump"], array["size"]) == pytest.approx((2, np.sqrt(100**2 + 1 / 3)))
    assert not array["resolved"]
    assert array["estimated_error"] == pytest.approx(np.sqrt(1 / 3), rel=0.01)
