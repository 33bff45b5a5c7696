"""The memory that each rank needs: mpirun -n RANKS pvbatch --symmetric THIS modal|cells.

Each rank makes one slab of the input, as a solver might, so that nearly all of it has to move.
"""
import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "paraview"))

from paraview import simple  # noqa: E402
from vtkmodules.vtkCommonCore import vtkDoubleArray  # noqa: E402
from vtkmodules.vtkParallelCore import vtkCommunicator, vtkMultiProcessController  # noqa: E402

from dg_files import Cells, Field, blocks, box, equispaced, modal  # noqa: E402
from support import PLUGIN, as_source, output_of  # noqa: E402

ELEMENTS = 96
CONTROLLER = vtkMultiProcessController.GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()


def megabytes(key):
    return int(re.search(key + r":\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 1024e-6


def slab(form):
    x, y, z = box(*[ELEMENTS] * 3)
    own = z[RANK * ELEMENTS // RANKS:(RANK + 1) * ELEMENTS // RANKS + 1]
    field = Field.random([x, y, own], 2, seed=RANK)
    return modal(field) if form == "modal" else Cells.of(field, equispaced(3)).grid()


def largest(value):
    own, result = vtkDoubleArray(), vtkDoubleArray()
    own.InsertNextValue(value)
    CONTROLLER.AllReduce(own, result, vtkCommunicator.MAX_OP)
    return round(result.GetValue(0))


def main(form):
    simple.LoadPlugin(str(PLUGIN), ns=vars(simple))
    piece = slab(form)
    source = as_source(blocks(*[piece if rank == RANK else None for rank in range(RANKS)]))
    source.UpdatePipeline()
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before = megabytes("VmRSS")
    output = output_of(simple.SIACFilter(Input=source, PeriodicX=1, PeriodicY=1, PeriodicZ=1))
    sizes = [largest(size) for size in (piece.GetActualMemorySize() * 1024e-6,
                                        output.GetActualMemorySize() * 1024e-6,
                                        megabytes("VmHWM") - before)]
    if RANK == 0:
        print("{} ranks, MB: input {}, output {}, peak beyond the input {}".format(RANKS, *sizes))


main(sys.argv[1])
