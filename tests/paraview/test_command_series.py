"""The siac command on series: which files make which step, and that each step comes out whole."""
import json
import os
import random
import shutil
from pathlib import Path

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from command_support import (SAMPLE, in_an_empty_folder, read, reopen, save,  # noqa: F401
                             save_index, save_step, siac, xdmf_item)
from fields import modal_image, project
from siac import from_numpy
from siac_command import names, steps
from siac_command.protocol import Job
from support import DATA, ROOT, add_array, output_of, point_array, points_of


def ramp(elements, level=0, lower=0, upper=1):
    """u = level + x, on a rectangle of height 1."""
    edges = [np.linspace(lower, upper, elements + 1), np.linspace(0, 1, elements + 1)]
    return modal_image({"u": lambda x, y: level + x}, edges, 1)


def as_cells(image):
    cells = vtkAppendFilter()
    cells.AddInputData(image)
    cells.Update()
    return cells.GetOutput()


def assert_whole(index, expected):
    """{time: (level, elements along x)}, as ParaView shows the series, a step after the other."""
    series = reopen(index)
    assert list(np.atleast_1d(series.TimestepValues)) == list(expected)
    integral = simple.IntegrateVariables(Input=series)
    for time, (level, elements) in expected.items():
        mean = output_of(integral, time).GetPointData().GetArray("u").GetValue(0)
        assert mean == pytest.approx(level + 0.5)
        result = output_of(series, time)
        result = result.GetBlock(0) if result.IsA("vtkMultiBlockDataSet") else result
        x = points_of(result)[:, 0]
        assert (x.min(), x.max(), len(set(x))) == pytest.approx((0, 1, 4 * elements + 1))
        np.testing.assert_allclose(point_array(result, "u"), level + x, atol=1e-11)


@pytest.mark.parametrize("suffix, index, ranks", [
    (".vti", "", 1), (".vtu", "", 1), (".vtk", "in.pvd", 1), (".vti", "in.vti.series", 1),
    (".vti", "in.pvd", 2)])
def test_every_step_of_a_changing_mesh_is_whole(suffix, index, ranks):
    sizes = [0, 4, 8, 12, 6]
    files = [f"u_{step}{suffix}" for step in range(len(sizes))]
    for step, (name, size) in enumerate(zip(files, sizes)):
        image = ramp(size or 4, step)
        if not size:
            image.Initialize()
        cells = as_cells(image) if size else vtkUnstructuredGrid()
        save(image if suffix == ".vti" else cells, name)
    save_index("in.pvd", *reversed(list(enumerate(files))))
    listed = "".join(f'{{"name": "{name}", "time": {step}}}, ' for step, name in enumerate(files))
    Path("in.vti.series").write_text(f'{{"files": [ // as solvers write it\n{listed}]}}')
    log = siac("filter", index or "u_*", "-o", "out.pvd", ranks=ranks)
    assert f"warning: Step 1, from 'u_0{suffix}', at time 0, has no cells" in log
    assert log.count("warning") == 1
    assert_whole("out.pvd", {step: (step, size) for step, size in enumerate(sizes) if size})


def test_the_result_may_change_between_an_image_and_a_rectilinear_grid():
    for step, edges in enumerate([[0, 1, 2, 3, 4], [0, 1, 2, 3, 5, 7, 9], range(6)]):
        edges = np.array(edges) / max(edges)
        save(output_of(from_numpy(project(lambda x: x, [edges], 1), [edges])), f"u_{step}.vtr")
    siac("filter", "u_*", "-o", "out.pvd", "--strict")
    assert_whole("out.pvd", {0: (0, 4), 1: (0, 6), 2: (0, 5)})


def test_a_mesh_may_change_within_one_file():
    def grid(step, size):
        corners = np.array([[i + a, j + b] for j in range(size) for i in range(size)
                            for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]]) / size
        return (f'<Grid Name="u"><Time Value="{step}"/><Topology TopologyType="Quadrilateral" '
                f'NumberOfElements="{size**2}">{xdmf_item(np.arange(4 * size**2).reshape(-1, 4))}'
                f'</Topology><Geometry GeometryType="XY">{xdmf_item(corners)}</Geometry><Attribute '
                f'Name="u" Center="Node">{xdmf_item(step + corners[:, 0])}</Attribute></Grid>')

    Path("u.xmf").write_text(
        '<?xml version="1.0"?><Xdmf Version="2.0"><Domain><Grid GridType="Collection" '
        f'CollectionType="Temporal">{grid(0, 4)}{grid(1, 8)}{grid(2, 16)}</Grid></Domain></Xdmf>')
    siac("filter", "u.xmf", "-o", "out.pvd")
    assert_whole("out.pvd", {0: (0, 4), 1: (1, 8), 2: (2, 16)})


def test_an_input_without_any_cells_is_refused():
    for name in "u_0.vtu", "u_1.vtu":
        save(vtkUnstructuredGrid(), name)
    for words in ["filter", "u_*", "-o", "out.pvd"], ["filter", "u_0.vtu", "-o", "out.vti"], \
            ["info", "u_*"]:
        assert "'u_0.vtu' has no cells" in siac(*words, status=1)
    assert sorted(os.listdir()) == ["u_0.vtu", "u_1.vtu"]


def test_decimal_times_come_in_order_and_the_log_names_each_file():
    times = [0.125, 0.25, 0.5, 1.0]
    for time in times:
        save_step(f"t{time}.vti", time)
    log = siac("filter", "t*.vti", "-o", "out.pvd", "--strict")
    assert [read("out.pvd", time=step)[0] for step in range(4)] == pytest.approx(times)
    for step, time in enumerate(times):
        assert f"out_000{step}.vti from 't{time}.vti', at time {step}" in log


@pytest.mark.parametrize("ordered", [
    "u_1 u_2 u_10", "u-1 u-2 u-10", "t0 t1e-05 t0.0001 t0.5 t2 t1.5e+01", "t-1 t-0.25 t0 t0.5",
    "t-0.05 t-0.1 t-0.15", "t0.05 t0.1 t0.15 t0.2", "t1.25 t1.5 t1.75", "t0.050 t0.100 t10.000",
    "u.1.9 u.1.10 u.2.1", "q2.8 q2.16 q2.24", "r2/u_5 r2/u_11 r10/u_1", "a b_2 b_10 c",
    "2024-01-31 2024-02-01 2024-10-01", "u_9007199254740992 u_9007199254740993"])
def test_names_are_ordered_by_their_numbers(ordered):
    paths = [f"/run-1.5/{name}.vtu" for name in ordered.split()]
    assert names.in_order(paths[::-1]) == paths


@pytest.mark.parametrize("form", ["t{:g}", "t{!r}", "u_{:.3f}", "t={:e}", "u-{:08.3f}"])
def test_times_that_a_solver_printed_come_in_order(form):
    generator = random.Random(form)
    for _ in range(200):
        step = generator.choice([0.001, 0.025, 0.05, 0.1, 0.125, 0.25, 0.37, 2.5])
        first = generator.randrange(30)
        paths = [form.format(round(n * step, 6)) + ".vtu"
                 for n in range(first, first + generator.randrange(2, 30))]
        assert names.in_order(generator.sample(paths, len(paths))) == paths


def test_stored_times_outrank_names():
    for name, time in ("u_1.vti", 0.7), ("u_2.vti", 0.2):
        image = ramp(4, time)
        add_array(image.GetFieldData(), "TimeValue", np.array([time]))
        save(image, name)
    siac("filter", "u_*", "-o", "out.pvd", "--strict")
    assert_whole("out.pvd", {0.2: (0.2, 4), 0.7: (0.7, 4)})


@pytest.mark.parametrize("form, pieces, ranks", [
    ("solution-001{step}.00{rank}.vtu", "last", 1), ("u_p{rank}_00{step}.vtu", "first", 2)])
def test_the_pieces_of_each_step_are_joined(form, pieces, ranks):
    for step in range(2):
        for rank in range(2):
            save(as_cells(ramp(4, step, rank / 2, (rank + 1) / 2)),
                 form.format(step=step, rank=rank))
    log = siac("filter", "*.vtu", "-o", "out.pvd", ranks=ranks)
    assert f"joined as pieces of one step. Add --pieces {pieces} to confirm" in log
    assert_whole("out.pvd", {0: (0, 8), 1: (1, 8)})
    siac("filter", "*.vtu", "-o", "sure.pvd", "--strict", "--pieces", pieces)
    assert_whole("sure.pvd", {0: (0, 8), 1: (1, 8)})
    assert "step 4 of 4" in siac("filter", "*.vtu", "-o", "not.pvd", "--strict", "--pieces", "none")
    assert "8 x 4 elements" in siac("info", *(form.format(step=1, rank=rank) for rank in range(2)))


def test_a_solvers_pieces_give_what_their_index_gives():
    folder = DATA / "fenicsx/q1-two-ranks"
    siac("filter", folder / "u_p*.vtu", "-o", "pieces.vti")
    siac("filter", folder / "u.pvd", "-o", "index.vti", "--reader-option", 'PointArrays=["u"]',
         "--reader-option", 'CellArrays=["vtkGhostType"]')
    np.testing.assert_allclose(read("pieces.vti"), read("index.vti"), atol=1e-13)


def test_a_piece_without_the_others_gets_a_warning():
    piece = DATA / "fenicsx/q1-two-ranks/u_p0_000000.vtu"
    job, warnings = Job("filter", [str(piece)], {}, {}), []
    steps.find_steps(job, Files({str(piece): LEFT}), warnings.append)
    assert "u000000.pvtu' lists" in warnings[0] and "u_p1_000000.vtu" in warnings[0]
    job.pieces = "none"
    steps.find_steps(job, Files({str(piece): LEFT}), warnings.append)
    assert len(warnings) == 1
    siac("info", DATA / "fenicsx/q2/u_p0_000000.vtu", "--strict")  # the only piece


class Files:
    """Stands for the readers: {name: (lower x, upper x, stored times...) or None if empty}."""

    def __init__(self, files):
        self.files = files

    def times_in(self, path):
        return list(self.files[path][2:]) if self.files[path] else []

    def box_of(self, path):
        return self.files[path] and [self.files[path][:2], (0, 1), (0, 0)]


LEFT, RIGHT, BOTH = (0, 1), (1, 2), (0, 2)


@pytest.mark.parametrize("files, expected, warning", [
    ({"a0": LEFT, "a1": (0.05, 1.05)}, {0: "a0", 1: "a1"}, None),
    ({"a0": (*LEFT, 3), "a1": (*RIGHT, 4)}, {3: "a0", 4: "a1"}, None),
    ({"a0": (*BOTH, 0, 1, 2), "a1": (*BOTH, 2, 3)}, {0: "a0", 1: "a0", 2: "a1", 3: "a1"}, None),
    ({"f_5.gkyl": BOTH, "f_7.gkyl": BOTH}, {5: "f_5.gkyl", 7: "f_7.gkyl"}, None),
    ({"left": (*LEFT, 3), "right": (*RIGHT, 3)}, {3: "left right"}, "--pieces all to confirm"),
    ({"a0": None, "a1": LEFT, "a2": RIGHT}, {None: "a0 a1 a2"}, "'a1' and 'a2' lie in different"),
    ({"a0": (0, 1.5), "a1": (0.5, 2)}, {0: "a0", 1: "a1"}, "--pieces all to join"),
    ({"a0_0": LEFT, "a0_1": RIGHT, "a1_0": LEFT}, {0: "a0_0 a0_1", 1: "a1_0"}, "1 of the 2 pieces"),
    ({"a0": (*BOTH, 3), "a1": (*BOTH, 3)}, {0: "a0", 1: "a1"}, "same time as 'a0'"),
    ({"a0": (*BOTH, 3), "a1": BOTH}, {0: "a0", 1: "a1"}, "'a1' stores no time"),
    (dict.fromkeys(["p0", "p1", "u0", "u1"], BOTH), dict(enumerate(["p0", "p1", "u0", "u1"])),
     "different series")])
def test_files_are_told_from_pieces(files, expected, warning):
    warnings = []
    found = steps.find_steps(Job("filter", list(files), {}, {}), Files(files), warnings.append)
    assert {time: " ".join(paths) for time, paths in found} == expected
    assert warning in warnings[-1] if warning else not warnings


def test_a_time_outside_the_series_is_said():
    save_step("a.vti", 1)
    save_step("b.vti", 2)
    save_index("in.pvd", (0.1, "a.vti"), (0.1 + 0.1999999999, "b.vti"))
    command = "filter", "in.pvd", "-o", "out.vti", "--overwrite", "--time"
    assert "--time 99 is outside the series, which runs from 0.1 to 0.3" in siac(*command, 99)
    assert read("out.vti")[0] == pytest.approx(2)
    assert list(reopen("out.vti").TimestepValues) == pytest.approx([0.3])
    assert "outside" in siac(*command, 0, "--strict", status=1)
    assert "from 'b.vti', at time 0.3" in siac(*command, 0.3, "--strict")
    assert "has no times" in siac("info", "a.vti", "--time", 1)
    assert "at 0 only" in siac("info", SAMPLE, "--time", 1)


@pytest.mark.parametrize("name, text, complaint", [
    ("in.pvd", '<VTKFile><Collection><DataSet file="a.vti"/>', "no element found"),
    ("in.pvd", '<VTKFile><DataSet timestep="NaN" file="a.vti"/></VTKFile>', "finite"),
    ("in.pvd", "<VTKFile/>", "names no files"),
    ("in.vti.series", '{"steps": []}', "lacks 'files'")])
def test_a_damaged_index_is_named(name, text, complaint):
    Path(name).write_text(text)
    save_step("a.vti", 1)
    log = siac("filter", name, "-o", "out.pvd", status=1)
    assert name in log and complaint in log


@pytest.mark.parametrize("lost, kept", [(0, 2), (1, 1)])
def test_a_crash_that_tears_the_record_costs_only_that_step(lost, kept):
    for step in range(3):
        save_step(f"u_{step}.vti", step)
    os.truncate("u_2.vti", 500)
    words = "filter", "u_*.vti", "-o", "out.pvd", "--resume"
    siac(*words, status=1)
    os.truncate("out/siac-resume.json", os.path.getsize("out/siac-resume.json") - lost)
    save_step("u_2.vti", 2)
    assert f"{kept} of 3 steps are done" in siac(*words)
    assert [read("out.pvd", time=step)[0] for step in range(3)] == pytest.approx([0, 1, 2])


KEPT_RUNS = {"numbered": "u_*.vti", "listed": "in.pvd", "frames": "streaming-f_*.gkyl",
             "options": "u_*.vti --reader XMLImageDataReader --strict --pieces none "
             "--keep-in-range --boundary low-moments --tuple-order x-fastest --add-coordinates "
             "--keep-error-estimate --output-grid auto"}


@pytest.mark.parametrize("release, name", [
    *(("0.1", name) for name in ("numbered", "listed", "frames")),
    *(("0.1.1", name) for name in KEPT_RUNS)])
def test_a_run_of_an_earlier_release_is_resumed(release, name):
    for step in range(3):
        save_step(f"u_{step}.vti", step)
    save_index("in.pvd", *((step / 2, f"u_{step}.vti") for step in range(3)))
    for frame in (DATA / "gkeyll").glob("*.gkyl"):
        shutil.copy(frame, ".")
    text = (ROOT / f"tests/compatibility/resume-{release}.json").read_text()
    record = json.loads(text.replace("FOLDER", os.getcwd()))[name]
    for path, stamp in record["stamps"].items():  # as if these were the files that it read
        stamp[0] = os.path.getsize(path)
        os.utime(path, ns=(stamp[1], stamp[1]))
    os.mkdir("out")
    Path("out/siac-resume.json").write_text(json.dumps(record))
    for step in 0, 1:
        Path(f"out/out_000{step}.vti").write_text("kept")
    log = siac("filter", *KEPT_RUNS[name].split(), "-o", "out.pvd", "--resume", "--method", "siac")
    assert "2 of 3 steps are done" in log and ("cropped" in log) == (release == "0.1")
    assert Path("out/out_0001.vti").read_text() == "kept"
    assert Path("out.pvd").read_text().count("<DataSet") == 3
    assert simple.OpenDataFile(os.path.abspath("out/out_0002.vti")).PointData.keys()
