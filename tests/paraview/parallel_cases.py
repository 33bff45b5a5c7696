"""Pipelines whose results must not depend on the number of ranks."""
import numpy as np
from paraview import simple

import any_cells
from dg_files import Cells, Field, box, describe, equispaced, gauss, modal, samples, structured
from fields import modal_image, open_sample, uniform_edges
from parallel_support import clear
from support import DATA, add_array

DERIVATIVES = dict(ComputeGradient=1, ComputeHessian=1, KeepUnfiltered=1, KeepWeight=1)
PERIODIC = dict(PeriodicX=1, PeriodicY=1)
FIELDS, UNSTRUCTURED, PROBES, LINES = {}, {}, {}, {}


def case(table):
    return lambda function: table.setdefault(function.__name__, function)


def swirl(x, y, z=0):
    u, v = 2 * np.pi * x, 2 * np.pi * y
    return [1 + 0.5 * np.sin(v) * np.cos(z), 0.4 + 0.5 * np.cos(u), 0.1 * np.sin(u + v + z)]


def flow(run, *counts):
    return run.file(modal_image({"w": swirl}, uniform_edges(counts), 2))


def smooth(source, **settings):
    return simple.SIACFilter(Input=source, **{"SamplesPerElement": 2, **settings})


def scattered(run, cells, holders=None, size=1):
    """The cells, dealt at random in runs of `size` to the ranks that hold any."""
    holders = holders or list(range(run.ranks))
    owners = np.random.default_rng(3).choice(holders, len(cells.cells) // size).repeat(size)
    return run.dealt([cells.with_cells(owners == rank).grid() if rank in holders else None
                      for rank in range(run.ranks)])


def add_method(name, **settings):
    FIELDS[name] = lambda run: smooth(flow(run, 40, 24), PeriodicX=1, ComputeVorticity=1,
                                      **DERIVATIVES, **settings)


add_method("adaptive")
add_method("compact", Method="Compact", PeriodicY=1)
add_method("siac", Method="SIAC", InterfacesY=[0.5])
add_method("scaled_kernel", Method="SIAC", KernelScale=1.3)
for boundary in ("Cell Average", "Position Dependent", "One Sided"):
    add_method(boundary, Method="SIAC", Boundary=boundary)


def shocked(run):
    """Its extremes lie on different ranks, and its jump crosses them."""
    def density(x, y):
        return 0.01 + x * y + np.where(x + 0.4 * y < 0.63, np.exp(-3 * y), 0)
    return run.file(modal_image({"rho": density}, uniform_edges((40, 24)), 2))


@case(FIELDS)
def limited_and_kept_in_range(run):
    return smooth(shocked(run), KeepInRange=1, KeepErrorEstimate=1, **DERIVATIVES)


@case(FIELDS)
def thinner_than_the_halo(run):
    return smooth(flow(run, 6, 5, 4), **PERIODIC, **DERIVATIVES, ComputeQCriterion=1)


@case(FIELDS)
def wrapped_in_three_dimensions(run):
    image = describe(modal(Field.random(box(17, 16, 18), 1)), Periodic=[1, 1, 1])
    return smooth(run.file(image), Method="Compact", SamplesPerElement=1, ComputeGradient=1)


@case(FIELDS)
def fewer_elements_than_ranks(run):
    return smooth(run.file(modal(Field.projected(box(2), 2))))


@case(FIELDS)
def point_data_of_few_elements(run):
    return smooth(run.file(modal(Field.projected(box(2, 3), 2), at_points=True)))


@case(FIELDS)
def separate_modes_in_floats(run):
    field = Field.projected(box(9, 8), 1)
    arrays = {f"u_{mode}": row.astype(np.float32) for mode, row in enumerate(field.tuples().T)}
    return smooth(run.file(structured(field.edges, arrays)), OutputPrecision="Float32")


@case(FIELDS)
def elements_of_two_sizes(run):
    edges = [np.r_[np.linspace(0, 0.5, 13)[:-1], np.linspace(0.5, 1, 9)], np.linspace(0, 1, 8)]
    return smooth(run.file(modal(Field.projected(edges, 2), rectilinear=True)), ComputeGradient=1)


@case(FIELDS)
def cell_centred_samples(run):
    edges, values = samples(Field.projected(box(7, 5), 2), 4)
    return smooth(run.file(structured(edges, {"u": values})))


@case(FIELDS)
def image_on_every_rank(run):
    return smooth(run.dealt([modal(Field.projected(box(9, 8), 2))] * run.ranks))


@case(FIELDS)
def image_on_the_last_rank(run):
    image = modal(Field.projected(box(9, 8), 2), "Monomial")
    return smooth(run.dealt([None] * (run.ranks - 1) + [describe(image, Basis="Monomial")]))


@case(FIELDS)
def blocks_with_wrong_ghosts(run):
    field, width = Field.projected(box(30, 4), 2), 30 // run.ranks
    pieces = []
    for first in range(0, 30, width):
        start, end = max(first - 1, 0), min(first + width + 1, 30)
        part = field.part((start, end))
        ghosts = np.tile(np.arange(start, end) // width != first // width, 4)
        pieces.append(structured(part.edges, {"u": part.tuples() + 9 * ghosts[:, None],
                                              "vtkGhostType": ghosts.astype(np.uint8)}))
    return smooth(run.dealt(pieces))


@case(FIELDS)
def one_vtu(run):
    return smooth(open_sample("dealii/patches-q2.vtu"), ComputeGradient=1)


@case(FIELDS)
def pvtu(run):
    return smooth(open_sample("fenicsx/q1-two-ranks/u000000.pvtu"))


@case(FIELDS)
def scattered_cells(run):
    cells = Cells.of(Field.projected(box(6, 5, 4), 2), gauss(3)).shuffled()
    return smooth(scattered(run, cells), **DERIVATIVES)


@case(FIELDS)
def oversampled_patches_without_rank_0(run):
    """Most of the field is flat, so that the ranks would each find another degree."""
    field = Field.projected(box(20, 4), 2)
    field.modes[:17] = 0
    cells = Cells.of(field, equispaced(5), patches=True)
    return smooth(scattered(run, cells, list(range(run.ranks))[-2:][run.ranks == 2:], 16))


@case(FIELDS)
def cells_on_every_rank(run):
    cells = Cells.of(Field.projected(box(7, 6), 2), equispaced(3))
    return smooth(run.dealt([cells.grid()] * run.ranks))


@case(FIELDS)
def modes_in_unstructured_cells(run):
    field = Field.projected(box(7, 6), 2)
    grid = Cells.of(field, equispaced(2), patches=True).grid(name=None)
    add_array(grid.GetCellData(), "u", field.tuples())
    return smooth(run.file(grid))


@case(FIELDS)
def gkeyll(run):
    return smooth(simple.GkeyllReader(FileName=str(DATA / "gkeyll/streaming-f_1.gkyl")))


@case(FIELDS)
def solver(run):
    return smooth(simple.DGSolver(Elements=[12, 2, 0], FinalTime=0.01), ComputeGradient=1)


def simplices(run, shape, count, jiggle=0.2, holders=None):
    """A flow on slabs of triangles or tetrahedra, one for each rank that holds any."""
    cell_type, nodes = any_cells.lagrange_cell(shape, 2)

    def place(points):
        return any_cells.node_positions(shape, points, count, jiggle)

    x = place(nodes)
    w = any_cells.projected(lambda x: np.stack(swirl(x[..., 0], x[..., 1], x[..., 2]), -1), shape,
                            nodes, 2, place)
    holders = holders or list(range(run.ranks))
    owners = np.array(holders)[np.arange(len(x)) * len(holders) // len(x)]
    return run.dealt([any_cells.cell_grid(cell_type, x[owners == rank], w=w[owners == rank])
                      if rank in holders else None for rank in range(run.ranks)])


@case(UNSTRUCTURED)
def triangles(run):
    return smooth(simplices(run, "Triangle", 24), ComputeGradient=1, KeepUnfiltered=1, KeepWeight=1,
                  KeepErrorEstimate=1)


@case(UNSTRUCTURED)
def tetrahedra_on_two_ranks(run):
    return smooth(simplices(run, "Tetra", 4, holders=[0, run.ranks - 1]), Method="Compact")


@case(UNSTRUCTURED)
def cells_of_a_grid(run):
    return smooth(flow(run, 9, 8), OutputGrid="Unstructured")


@case(UNSTRUCTURED)
def lagrange_cells_of_a_thin_grid(run):
    return smooth(flow(run, 3, 1, 1), OutputGrid="Lagrange", Method="Compact", ComputeLambda2=1)


@case(UNSTRUCTURED)
def lagrange_triangles(run):
    return smooth(simplices(run, "Triangle", 12), OutputGrid="Lagrange")


@case(UNSTRUCTURED)
def lagrange_split_boxes(run):
    return smooth(simplices(run, "Triangle", 16, 0), OutputGrid="Lagrange", KeepUnfiltered=1)


@case(FIELDS)
def enough_samples(run):
    cells = Cells.of(Field.projected(box(6, 5), 5), equispaced(6))
    return smooth(scattered(run, cells, [run.ranks - 1]), SamplesPerElement=0)


@case(FIELDS)
def split_boxes(run):
    return smooth(simplices(run, "Triangle", 16, 0), KeepUnfiltered=1, KeepErrorEstimate=1)


def cloud(*coordinates):
    """Points at random around the unit square or cube, then the given ones."""
    points = np.random.default_rng(4).uniform(-0.2, 1.2, (30, 3))
    points[:, 2] *= coordinates[-1][2] != 0
    points = np.r_[points, coordinates]
    return Cells(points, np.arange(len(points))[:, None], 1, points[:, 0]).grid(name=None)


EDGE_POINTS = [[0.5, 0.5, 0], [1, 1, 0], [0, 0.5, 0], [3.25, 0.25, 0], [0.5, 0.5, 1], [0, 0, 0]]


@case(PROBES)
def points_on_the_last_rank(run):
    points = run.dealt([None] * (run.ranks - 1) + [cloud(*EDGE_POINTS)])
    return simple.SIACProbe(Input=flow(run, 40, 24), Destination=points, PeriodicX=1,
                            ComputeLambda2=1, **DERIVATIVES)


@case(PROBES)
def points_kept_in_range(run):
    line = simple.Line(Point1=[0, 0.02, 0], Point2=[1, 0.9, 0], Resolution=200)
    return simple.SIACProbe(Input=shocked(run), Destination=line, KeepInRange=1,
                            KeepErrorEstimate=1)


@case(PROBES)
def plot_over_line(run):
    return simple.SIACPlotOverLine(Input=flow(run, 12, 8), Point1=[0, 0.1, 0], Point2=[1, 0.9, 0],
                                   Resolution=20)


@case(PROBES)
def points_on_every_rank(run):
    points = run.dealt([cloud([0.5, 0.5, 0.5])] * run.ranks)
    return simple.SIACProbe(Input=flow(run, 3, 1, 1), Destination=points, Method="Compact")


@case(PROBES)
def points_split_by_their_source(run):
    sphere = simple.Sphere(Center=[0.5, 0.5, 0.5], Radius=0.55)
    return simple.SIACProbe(Input=flow(run, 16, 12, 8), Destination=sphere, Method="SIAC",
                            ComputeGradient=1)


@case(PROBES)
def points_in_triangles(run):
    return simple.SIACProbe(Input=simplices(run, "Triangle", 24),
                            Destination=run.file(cloud(*EDGE_POINTS)))


@case(LINES)
def through_triangles(run):
    return simple.SIACStreamTracer(Input=simplices(run, "Triangle", 24),
                                   Seeds=run.file(cloud(*EDGE_POINTS)))


@case(LINES)
def around_periodic_axes(run):
    return simple.SIACStreamTracer(Input=flow(run, 40, 24), Seeds=run.file(cloud(*EDGE_POINTS)),
                                   MaximumTime=2.5, ComputeVorticity=1, **PERIODIC)


@case(LINES)
def seeds_on_every_rank(run):
    seeds = run.dealt([cloud([0.5, 0.5, 0.5])] * run.ranks)
    return simple.SIACStreamTracer(Input=flow(run, 20, 16, 8), Seeds=seeds, PeriodicY=1,
                                   Integrator="Runge-Kutta 4", TimeStep=0.05)


@case(LINES)
def seeds_from_the_widget(run):
    tracer = simple.SIACStreamTracer(Input=flow(run, 2, 2), TraceUnfiltered=1)
    tracer.SeedType.Point1, tracer.SeedType.Point2 = [0.1, 0.1, 0.3], [0.9, 0.8, 0.3]
    tracer.SeedType.Resolution = 5
    return tracer


def run_all(run, names=None):
    for name, build in {**FIELDS, **UNSTRUCTURED, **PROBES, **LINES}.items():
        if not names or name in names:
            run.save(name, build(run))
            clear()
