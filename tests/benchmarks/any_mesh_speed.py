"""SIAC Filter with gradients beside ParaView's Gradient, on Lagrange cells of degree 2.

    OMP_NUM_THREADS=1 pvpython any_mesh_speed.py [SHAPE BOXES [SAMPLES]]

Times are of the processor, in microseconds an element. The first step includes making the filter.
A later step is the mean of three, each with new values on a new copy of the mesh, as a reader gives
them. With SAMPLES, only the first step is timed, and the growth of the process's memory is shown.
"""
import sys
import time
from pathlib import Path

from paraview import simple

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "paraview"))
from any_cells import cell_grid, lagrange_cell, node_positions, projected, wave  # noqa: E402
from support import PLUGIN, as_source, output_of, point_array  # noqa: E402


def seconds(proxy):
    start = time.process_time()
    proxy.UpdatePipeline()
    return time.process_time() - start


def memory(name):
    return 1024 * int(Path("/proc/self/status").read_text().split(name + ":")[1].split()[0])


def compare(shape, boxes, samples=None):
    cell_type, nodes = lagrange_cell(shape, 2)
    simplices = shape in ("Triangle", "Tetra")

    def place(points):
        x = node_positions(shape, points, boxes, 0.2 * simplices)
        if not simplices:
            x[..., 0] += 0.3 * x[..., 0] * x[..., 1]
        return x

    positions, values = place(nodes), projected(wave, shape, nodes, 2, place)
    grid = cell_grid(cell_type, positions, u=values)
    count, source = grid.GetNumberOfCells(), as_source(grid)
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    resident = memory("VmRSS")
    start = time.process_time()
    smooth = simple.SIACFilter(Input=source, ComputeGradient=1, SamplesPerElement=samples or 4)
    smooth.UpdatePipeline()
    first = time.process_time() - start
    peak = memory("VmHWM")
    text = f"{shape}, {count} elements: first step {1e6 * first / count:.1f}"
    if samples:
        print(f"{text}, {(peak - resident) / count:.0f} bytes an element")
        return
    stock = seconds(simple.Gradient(Input=source))
    later = 0
    for step in range(2, 5):
        source.GetClientSideObject().SetOutput(cell_grid(cell_type, positions, u=step * values))
        source.SMProxy.MarkModified(source.SMProxy)
        later += seconds(smooth) / 3
        assert point_array(output_of(smooth), "u").max() > 0.9 * step
    print(f"{text}, later steps {1e6 * later / count:.1f}, Gradient {1e6 * stock / count:.1f}; "
          f"ratios {first / stock:.2f} and {later / stock:.2f}")
    simple.Delete(smooth)


simple.LoadPlugin(str(PLUGIN), ns=vars(simple))
if len(sys.argv) > 1:
    compare(sys.argv[1], *map(int, sys.argv[2:]))
else:
    for case in ("Triangle", 150), ("Quadrilateral", 150), ("Tetra", 14), ("Hexahedron", 16):
        compare(*case)
