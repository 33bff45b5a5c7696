"""DifferentialFilter and TimeRelaxationSolver under MPI: the serial answer or a refusal."""
import numpy as np
import pytest
from paraview import simple

from mpi_support import run_pvbatch
from support import output_of, point_array

SCRIPT = """
    import numpy as np
    from support import DATA, point_array

    def save(name, proxy, array, time=None):
        proxy.UpdatePipeline(time)
        points = proxy.GetDataInformation().GetNumberOfPoints()
        local = proxy.GetClientSideObject().GetOutputDataObject(0)
        np.savez(name, points=points, values=point_array(local, array) if points else [])

    wavelet = simple.Wavelet(WholeExtent=[-4, 4] * 3)
    cells = simple.Tetrahedralize(Input=wavelet)
    save("image", simple.DifferentialFilter(Input=wavelet), "RTData_fluctuation")
    save("cells", simple.DifferentialFilter(Input=cells), "RTData_fluctuation")
    save("solver_on_cells", simple.TimeRelaxationSolverOnMesh(Input=cells), "u")
    joined = simple.CleantoGrid(Input=simple.AggregateDataset(Input=simple.CleantoGrid(wavelet)))
    save("joined", simple.DifferentialFilter(Input=joined), "RTData_fluctuation")
    save("solver", simple.TimeRelaxationSolver(), "u", 0.2)

    # The errors and warnings of sources, which every rank runs.
    open("short.gkyl", "w").write("gkyl0 cut short")
    for name in "missing.gkyl", "short.gkyl":
        simple.GkeyllReader(FileName=name).UpdatePipeline()
    simple.GkeyllReader(FileName=str(DATA / "gkeyll/streaming-f_0.gkyl"), Degree=0).UpdatePipeline()
    simple.DGSolver(Diffusion=-1).UpdatePipeline()
"""


@pytest.fixture(scope="module")
def batch(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mpi")
    printed = run_pvbatch(SCRIPT, folder)
    return printed, {path.stem: np.load(path) for path in folder.glob("*.npz")}


def test_split_input_is_refused_on_every_rank_and_said_once(batch):
    printed, results = batch
    assert printed.count("split among 2 processes") == 3, printed
    assert [results[name]["points"] for name in ("image", "cells", "solver_on_cells")] == [0] * 3


@pytest.mark.parametrize("text", ["missing.gkyl: ", "short.gkyl: ", "contradict", "Diffusion is"])
def test_what_every_rank_finds_is_said_once(batch, text):
    assert batch[0].count(text) == 1, batch[0]


def test_a_file_that_is_damaged_on_one_machine_alone_is_named(tmp_path):
    """Each rank has a folder of its own, and is told that it is the first on its machine."""
    printed = run_pvbatch("""
        import os
        from pathlib import Path
        from support import DATA
        os.environ["OMPI_COMM_WORLD_LOCAL_RANK"] = "0"
        rank = servermanager.vtkProcessModule.GetProcessModule().GetPartitionId()
        os.mkdir(str(rank))
        os.chdir(str(rank))
        frame = (DATA / "gkeyll/streaming-f_0.gkyl").read_bytes()
        Path("f_0.gkyl").write_bytes(frame)
        for name in "alone.gkyl", "f_1.gkyl":
            Path(name).write_bytes(b"no frame at all" * 9 if rank else frame)
        simple.GkeyllReader(FileName="alone.gkyl").UpdatePipeline()
        simple.GkeyllReader(FileName=["f_0.gkyl", "f_1.gkyl"]).UpdatePipeline()
    """, tmp_path, options=["--symmetric"])
    assert printed.count("alone.gkyl: ") == printed.count("leaves out 1 of its 2") == 1, printed


def test_the_remedy_gives_the_serial_answer(batch):
    serial = simple.DifferentialFilter(Input=simple.Wavelet(WholeExtent=[-4, 4] * 3))
    expected = point_array(output_of(serial), "RTData_fluctuation")
    joined = batch[1]["joined"]
    assert joined["points"] == len(expected)
    np.testing.assert_allclose(np.sort(joined["values"]), np.sort(expected), atol=1e-9)


def test_the_solver_runs_on_one_rank(batch):
    expected = point_array(output_of(simple.TimeRelaxationSolver(), 0.2), "u")
    assert batch[1]["solver"]["points"] == len(expected)
    np.testing.assert_array_equal(batch[1]["solver"]["values"], expected)


def test_a_hang_fails_the_test(tmp_path):
    with pytest.raises(pytest.fail.Exception, match="did not finish"):
        run_pvbatch("import time; time.sleep(600)", tmp_path, timeout=1)
