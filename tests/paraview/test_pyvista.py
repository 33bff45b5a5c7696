"""libsiac.vtk with the real PyVista, which tools/port debian13 has."""
import sys

import numpy as np
import pytest

from commands import MODULES
from fields import sample_field
from support import DATA, rms

pyvista = pytest.importorskip("pyvista")
sys.path.insert(0, str(MODULES))
import libsiac.vtk  # noqa: E402


@pytest.mark.parametrize("name, options, kind, error", [
    ("dealii/patches-q2.vtu", {}, "ImageData", 5e-7),
    ("dealii/patches-q2.vtu", dict(output_grid="Rectilinear"), "RectilinearGrid", 5e-7),
    ("dealii/lagrange-hex-q2.vtu", dict(output_grid="Unstructured"), "UnstructuredGrid", 2e-5),
    ("fenicsx/q1-two-ranks/u.pvd", {}, "ImageData", 1.3e-4)])
def test_a_file_that_pyvista_read_gives_one_of_its_datasets(name, options, kind, error):
    smooth = libsiac.vtk.filter(pyvista.read(DATA / name), arrays="u", **options)
    assert type(smooth) is getattr(pyvista, kind)
    assert rms(smooth["u"] - sample_field(smooth.points)) < error
    assert sample_field(smooth.contour([0.4], "u").points) == pytest.approx(0.4, abs=3e-3)


def test_a_mesh_that_pyvista_made_is_filtered_and_probed():
    disc = pyvista.Disc(inner=0.5, outer=1, r_res=4, c_res=24).triangulate().separate_cells()
    disc["u"] = disc.points @ [1.0, 2.0, 0.0]
    smooth = libsiac.vtk.Filter(arrays="u", quantities="gradient")
    result = smooth(pyvista.MultiBlock([disc]))
    assert isinstance(result, pyvista.UnstructuredGrid)
    assert result["u"] == pytest.approx(result.points @ [1, 2, 0], abs=1e-6)
    line = smooth.probe(disc, pyvista.Line((0, 0, 0), (0.75, 0, 0)))
    assert isinstance(line, pyvista.PolyData) and list(line["vtkValidPointMask"]) == [0, 1]
    assert line["u_gradient"][1] == pytest.approx([1, 2, 0], abs=1e-6)


def test_field_data_that_pyvista_stored_describe_the_input():
    image = pyvista.ImageData(dimensions=(4, 1, 1))
    image.cell_data["u"] = [[0.5, 0.5], [1.5, 0.5], [2.5, 0.5]]
    image.field_data.update({"SIAC_Degree": [1], "SIAC_Basis": ["Equispaced Nodes"]})
    assert not np.allclose((nodal := libsiac.vtk.filter(image))["u"], nodal.points[:, 0])
    image.field_data["SIAC_Basis"] = ["Legendre"]
    assert np.allclose((modal := libsiac.vtk.filter(image))["u"], modal.points[:, 0])
