"""Running the siac command in a test, and making and reading its files."""
import contextlib
import io
import os
import sys
from unittest import mock

import pytest
from paraview import simple
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow

from commands import MODULES, attempt
from fields import modal_image, uniform_edges
from support import BUILD, DATA, output_of, point_array

sys.path.insert(0, str(MODULES))
from siac_command import launch, main  # noqa: E402
from siac_command.batch import jobs  # noqa: E402

SIAC = BUILD / "bin/siac"
SAMPLE = DATA / "fenicsx/q2/u.pvd"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def siac_program(*words, status=0, **variables):
    """What the command prints, run as a user runs it. Each pvbatch takes seconds to start."""
    result = attempt(SIAC, *words, **variables)
    assert result.returncode == status, result.stderr
    return result.stdout + result.stderr


def _run_here(job, _ranks, on_event):
    jobs.run(job, lambda kind, value: kind in ("reading", "done") or on_event(kind, value))


def siac(*words, status=0, ranks=1):
    """The same, but a job for one rank runs in this ParaView."""
    if ranks > 1:
        return siac_program(*words, "--ranks", ranks, status=status)
    printed, window = io.StringIO(), vtkOutputWindow.GetInstance()
    vtkOutputWindow.SetInstance(vtkStringOutputWindow())  # the command must repeat what matters
    with mock.patch.object(launch, "run", _run_here), contextlib.redirect_stdout(printed), \
            contextlib.redirect_stderr(printed):
        try:
            result = main.execute([str(word) for word in words])
        except SystemExit as end:
            result = end.code
        finally:
            vtkOutputWindow.SetInstance(window)
    assert result == status, printed.getvalue()
    return printed.getvalue()


def save(dataset, name, mode="Binary"):
    if name.endswith(".vtk"):
        writer = vtkIOLegacy.vtkDataSetWriter()
        writer.SetFileType(2 if mode == "Binary" else 1)
    else:
        writer = vtkIOXML.vtkXMLDataSetWriter()
        getattr(writer, "SetDataModeTo" + mode)()
    writer.SetFileName(name)
    writer.SetInputData(dataset)
    assert writer.Write()


def save_step(name, level, array="u"):
    save(modal_image({array: lambda x: level + x}, uniform_edges([8]), 1), name)


def save_index(name, *entries):
    """A .pvd of (time, file) pairs."""
    steps = "".join(f'<DataSet timestep="{time}" file="{file}"/>' for time, file in entries)
    with open(name, "w") as index:
        index.write(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')


def xdmf_item(numbers):
    return (f'<DataItem Dimensions="{" ".join(map(str, numbers.shape))}" Precision="8" '
            f'NumberType="{"Int" if numbers.dtype.kind == "i" else "Float"}" Format="XML">'
            f'{" ".join(map(str, numbers.flat))}</DataItem>')


def reopen(name):
    return simple.OpenDataFile(os.path.abspath(name))


def read(name, array="u", time=None):
    return point_array(output_of(reopen(name), time), array)
