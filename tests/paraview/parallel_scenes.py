"""Sessions in which ranks fail, warn, or are asked for different things."""
import os
from dataclasses import replace

import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkCommand, vtkLogger
from vtkmodules.vtkCommonDataModel import vtkImageData

from dg_files import Cells, Field, box, equispaced, modal, structured
from fields import modal_image, uniform_edges
from parallel_cases import FIELDS, LINES, PERIODIC, PROBES, cloud, flow, scattered, smooth, swirl
from parallel_support import clear
from support import add_array, as_source, output_of, point_array

SLICES = {"inside_one_rank": [3, 9, 4, 4, 0, 0], "between_ranks": [26, 26, 0, 48, 0, 0],
          "across_ranks": [20, 70, 4, 40, 0, 0]}
STRIPS = [Field.projected(box(12, 5), 2).part((first, first + 4)) for first in (0, 4, 8)]


def announce(name):
    os.write(2, f"\nSCENE {name}\n".encode())


def strips(run, change):
    """A field in three strips of cells, the last of which is changed."""
    cells = [Cells.of(part, equispaced(3)) for part in STRIPS]
    return run.dealt([cells[0].grid(), cells[1].grid(), change(cells[2]).grid()])


def bezier(cells):
    return replace(cells, cell_type=77)


def images(run, change):
    return run.dealt([modal(STRIPS[0]), modal(STRIPS[1]), change(STRIPS[2])])


def spoilt(run):
    field = Field.projected(box(12, 5), 2)
    tuples = field.tuples()
    tuples[17, 0] = tuples[59, 1] = np.nan
    return run.file(structured(field.edges, {"u": tuples}))


def shock(run):
    return run.file(modal_image({"u": lambda x: 1.0 * (x > 0.91)}, uniform_edges([60]), 2))


def ramp(run, *counts):
    return run.file(modal_image({"u": lambda *x: x[-1]**3}, uniform_edges(counts), 1))


PATCHES = Cells.of(Field.projected(box(6, 5), 2), equispaced(3), patches=True)
# For each, a pipeline on three ranks and the words of its one message.
ERRORS = {
    "bezier": (lambda run: smooth(strips(run, bezier)), "Bezier"),
    "hole": (lambda run: smooth(images(run, lambda part: modal(part.part((1, 4))))), "holes"),
    "hole_and_copy": (lambda run: smooth(run.dealt(
        [PATCHES.with_cells(slice(0, -4)).grid(), None, PATCHES.with_cells(slice(4)).grid()])),
        "holes"),
    "split_patches": (lambda run: smooth(scattered(run, PATCHES)), "every element whole"),
    "other_degree": (lambda run: smooth(images(
        run, lambda part: modal(Field.projected(part.edges, 1)))), "tuples of 4"),
    "other_name": (lambda run: smooth(images(
        run, lambda part: structured(part.edges, {"v": part.tuples()}))), "in every block"),
    "copies_differ": (lambda run: smooth(run.dealt(
        [modal(Field.random(box(6, 5), 1, seed)) for seed in (1, 1, 2)])), "different values"),
    "nothing": (lambda run: smooth(run.dealt([None] * 3)), "input is empty"),
    "too_large": (lambda run: smooth(flow(run, 9, 9, 9), SamplesPerElement=600), "on one machine"),
    "probe": (lambda run: simple.SIACProbe(Input=strips(run, bezier), Destination=simple.Line()),
              "Bezier"),
    "long_step": (lambda run: simple.SIACStreamTracer(
        Input=flow(run, 60, 4), Seeds=run.file(cloud([0.7, 0.5, 0])), Integrator="Runge-Kutta 4",
        TimeStep=0.4), "Lower TimeStep"),
}
WARNINGS = {
    "nan": (lambda run: smooth(spoilt(run)), "has 2 values that are NaN"),
    "misread": (lambda run: smooth(run.file(modal(Field.projected(box(12, 9), 2), "Monomial"))),
                "probably misread"),
    "shock": (lambda run: smooth(shock(run), Method="SIAC"), "unresolved"),
    "not_periodic": (lambda run: smooth(ramp(run, 20, 10), PeriodicY=1), "does not look periodic"),
    "large_and_not_periodic": (lambda run: smooth(ramp(run, 150, 250), PeriodicY=1,
                                                  SamplesPerElement=1), "does not look periodic"),
    "no_seed_inside": (lambda run: simple.SIACStreamTracer(
        Input=flow(run, 9, 9), Seeds=simple.Sphere(Center=[5, 5, 5])), "No seed"),
}


def give_messages(run):
    for name, (build, _) in {**ERRORS, **WARNINGS}.items():
        announce(name)
        proxy = build(run)
        run.save(name, proxy)
        run.save(name + "_again", proxy, requests=[(None, 0), (None, 1), (None, 0)])
        clear()


def abort_on_one_rank(run):
    siac = FIELDS["adaptive"](run)
    algorithm = siac.GetClientSideObject()
    observer = algorithm.AddObserver(vtkCommand.ProgressEvent, lambda *_: algorithm.SetAbortExecute(
        algorithm.GetProgress() > 0.5))
    run.save("aborted", siac)
    algorithm.RemoveObserver(observer)
    algorithm.SetAbortExecute(0)
    run.save("after_abort", siac)
    run.save("after_abort_again", siac, requests=[(None, 0), (None, 1), (None, 0)])


def ask_for_parts(run):
    for name, extent in SLICES.items():
        run.save(name, FIELDS["adaptive"](run), requests=[(extent, 0)] * 3)
    siac = FIELDS["adaptive"](run)
    small, nothing = SLICES["inside_one_rank"], [0, -1] * 3
    run.save("first_request", siac, requests=[(small, 0), (nothing, 0), (small, 0)])
    run.save("one_rank_asks_more", siac, requests=[(small, 0), (nothing, 0), (None, 0)])
    run.save("ghosts", siac, requests=[(None, 1)] * 3)


def update_rank_0_alone(run):
    """Before the ranks have worked together, and then after."""
    for name, build in [("adaptive", FIELDS["adaptive"]),
                        ("points_split_by_their_source", PROBES["points_split_by_their_source"]),
                        ("around_periodic_axes", LINES["around_periodic_axes"])]:
        proxy = build(run)
        proxy.KernelScale = 2
        proxy.KernelScale = 1
        proxy.GetClientSideObject().GetOutputDataObject(0)
        for stage in ("before", "after"):
            proxy.GetClientSideObject().UpdatePiece(0, 1, 0)
            np.save(run.folder / f"{name}_alone_{stage}",
                    proxy.GetClientSideObject().GetOutputDataObject(0).GetNumberOfPoints())
            run.save(f"{name}_{stage}", proxy)


def update_a_piece_alone(run):
    piece = as_source(modal(STRIPS[0]))
    piece.WholeExtent = modal(Field.projected(box(12, 5), 2)).GetExtent()
    smooth(piece).GetClientSideObject().UpdatePiece(0, 1, 0)


def update_cells_alone(run):
    piece = as_source(Cells.of(STRIPS[0], equispaced(3)).grid())
    smooth(piece).GetClientSideObject().UpdatePiece(0, 1, 0)


def give_data_to_rank_0_only(run):
    """As a script does that makes its own datasets: on the other ranks, the sources are unset."""
    data = as_source(modal_image({"w": swirl}, uniform_edges([9, 9]), 2))
    points = as_source(cloud([0.7, 0.5, 0]))
    run.save("made_field", smooth(data))
    run.save("made_probe", simple.SIACProbe(Input=data, Destination=points))
    run.save("made_lines", simple.SIACStreamTracer(Input=data, Seeds=points, MaximumTime=0.3))
    line = vtkImageData()
    line.SetDimensions(9, 1, 1)
    add_array(line.GetPointData(), "u", np.arange(9.0) ** 2)
    average = output_of(simple.DifferentialFilter(Input=as_source(line)))
    np.save(run.folder / "made_average", point_array(average, "u_average"))


def log_threads(run):
    vtkLogger.LogToFile(str(run.folder / "log"), vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_TRACE)
    smooth(flow(run, 9, 9)).UpdatePipeline()
    vtkLogger.EndLogToFile(str(run.folder / "log"))


def animate(run):
    siac = smooth(simple.DGSolver(Elements=[12, 9, 0], FinalTime=0.1, NumberOfTimeSteps=3))
    for frame, time in enumerate([0.05, 0.1, 0.05]):
        run.save(f"frame_{frame}", siac, time)


SAVED = {"adaptive": "pvti", "fewer_elements_than_ranks": "pvti", "elements_of_two_sizes": "pvtr"}


def save_files(run):
    for name, suffix in SAVED.items():
        simple.SaveData(str(run.folder / f"{name}.{suffix}"), FIELDS[name](run), DataMode="Binary")
    subset = simple.ExtractSubset(Input=FIELDS["adaptive"](run), VOI=SLICES["across_ranks"])
    run.save("subset", subset)
    solver = simple.DGSolver(Elements=[12, 9, 0], FinalTime=0.1)
    simple.SaveData(str(run.folder / "modes.pvti"), solver, DataMode="Binary")
    run.save("from_pvti", smooth(simple.OpenDataFile(str(run.folder / "modes.pvti")), **PERIODIC))


def run_all(run):
    assert servermanager.ActiveConnection.GetNumberOfDataPartitions() == 3
    give_messages(run)
    for scene in (abort_on_one_rank, ask_for_parts, update_rank_0_alone, update_a_piece_alone,
                  update_cells_alone, give_data_to_rank_0_only, log_threads, animate, save_files):
        announce(scene.__name__)
        scene(run)
        clear()
