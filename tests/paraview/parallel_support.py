"""Giving each rank its own data, and reading what each has made, however ParaView is run."""
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

ON_EACH_RANK = f"""\
import sys
if {str(Path(__file__).resolve().parent)!r} not in sys.path:
    sys.path.insert(0, {str(Path(__file__).resolve().parent)!r})
import parallel_ranks
"""


def write(dataset, path):
    writer = vtkXMLDataSetWriter()
    writer.SetInputData(dataset)
    writer.SetFileName(str(path))
    writer.SetDataModeToBinary()
    writer.Write()
    return str(path)


def clear():
    for source in reversed(list(simple.GetSources().values())):
        simple.Delete(source)


class Run:
    """The files of one run, on some number of ranks."""

    def __init__(self, folder, ranks):
        self.folder, self.ranks, self.files = Path(folder), ranks, 0

    def path(self, suffix):
        self.files += 1
        return self.folder / f"input{self.files}{suffix}"

    def file(self, dataset):
        """A reader of the dataset, which is written as one file."""
        suffix = {"vtkImageData": ".vti", "vtkRectilinearGrid": ".vtr"}
        return simple.OpenDataFile(write(dataset, self.path(suffix.get(dataset.GetClassName(),
                                                                       ".vtu"))))

    def dealt(self, datasets):
        """A source that gives each rank its dataset, or nothing for None, whatever is asked."""
        paths = [dataset and write(dataset, self.path(".xml")) for dataset in datasets]
        return simple.ProgrammableSource(
            OutputDataSetType="vtkMultiblockDataSet",
            Script=ON_EACH_RANK + f"parallel_ranks.load(self, {paths!r})")

    def save(self, name, proxy, time=None, requests=None):
        """Has each rank save its output. `requests` has for each an extent and a ghost level."""
        saver = simple.ProgrammableFilter(
            Input=proxy, OutputDataSetType="vtkPolyData",
            Script=ON_EACH_RANK + f"parallel_ranks.save(self, {str(self.folder / name)!r})",
            RequestUpdateExtentScript=ON_EACH_RANK + f"parallel_ranks.ask(self, {requests!r})")
        saver.UpdatePipeline(time)
        simple.Delete(saver)

    def parts(self, name):
        return [dict(np.load(self.folder / f"{name}.{rank}.npz")) for rank in range(self.ranks)]
