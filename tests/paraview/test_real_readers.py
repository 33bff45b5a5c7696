"""Files that only a newer ParaView reads, from the real solvers. tools/port debian13 has both."""
import importlib.util
from pathlib import Path

import numpy as np
import pytest
from numpy.polynomial import legendre
from paraview import simple

from commands import run
from fields import open_sample, sample_field
from mpi_support import launch
from support import BUILD, external_sample, output_of, point_array, points_of, rms


def needs(name):
    return pytest.mark.skipif(not hasattr(simple, name), reason=f"this ParaView has no {name}")


def eddy_modes(points):
    """The exact velocity of Nek5000's eddy is a sum of these. Also their derivatives along x."""
    waves = np.array([[0, 0], [5, 0], [0, 5], [3, 4], [4, 3], [3, -4], [4, -3]])
    phases = points[:, :2] @ waves.T
    return (np.hstack([np.cos(phases), np.sin(phases)]),
            np.hstack([-waves[:, 0] * np.sin(phases), waves[:, 0] * np.cos(phases)]))


def nek5000(name):
    """The reader, its nodes, and the velocity and the elements' own gradient of it at those."""
    reader = simple.OpenDataFile(external_sample(f"nek5000/{name}.nek5000"))
    nodes, velocity = points_of(output_of(reader)), point_array(output_of(reader), "Velocity")
    lobatto = np.r_[-1, legendre.Legendre.basis(7).deriv().roots(), 1]
    derivative = (legendre.legvander(lobatto, 6) @ legendre.legder(np.eye(8))
                  @ np.linalg.inv(legendre.legvander(lobatto, 7)))

    def in_element(vectors):
        values = vectors[:, :2].reshape(-1, 8, 8, 2)
        return np.stack([np.einsum("ik,ejkc->ejic", derivative, values),
                         np.einsum("jk,ekic->ejic", derivative, values)], -1).reshape(-1, 2, 2)

    return reader, nodes, velocity, in_element(velocity) @ np.linalg.inv(in_element(nodes))


def eddy_errors(points, u, slope):
    modes, slopes = eddy_modes(points)
    amplitudes = np.linalg.lstsq(modes, u, rcond=None)[0]
    return np.array([rms(u - modes @ amplitudes), rms(slope - slopes @ amplitudes)])


@needs("Nek5000Reader")
def test_nek5000s_eddy_gains_accuracy():
    reader, nodes, velocity, gradient = nek5000("eddy_uv")
    probed = output_of(simple.SIACProbe(Input=reader, Destination=reader, Arrays=["Velocity"],
                                        ComputeGradient=1))
    before = eddy_errors(nodes, velocity[:, 0], gradient[:, 0, 0])
    after = eddy_errors(nodes, *(point_array(probed, name)[:, 0]
                                 for name in ("Velocity", "Velocity_gradient")))
    assert before[0] == pytest.approx(2.5e-5, rel=0.05)
    assert all(5 * after < before)


@needs("Nek5000Reader")
def test_nek5000s_mixing_layer_loses_divergence():
    reader, _, velocity, gradient = nek5000("mixlay")
    info = output_of(simple.SIACInfo(Input=reader, Arrays=["Velocity"]))
    assert info.GetValueByName(0, "ElementCount").ToInt() == 1600
    assert info.GetValueByName(0, "DegreeX").ToInt() == 7
    probed = output_of(simple.SIACProbe(Input=reader, Destination=reader, Arrays=["Velocity"],
                                        ComputeDivergence=1))
    divergence = gradient[:, 0, 0] + gradient[:, 1, 1]
    assert rms(point_array(probed, "Velocity_divergence")) < 0.6 * rms(divergence)
    assert rms(point_array(probed, "Velocity") - velocity) < 0.01 * rms(velocity)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """The folders that FEniCSx wrote on one rank and on two."""
    if not importlib.util.find_spec("dolfinx"):
        pytest.skip("FEniCSx is not installed")
    folders = [tmp_path_factory.mktemp("fenicsx") for _ in range(2)]
    for ranks, folder in enumerate(folders, 1):
        command = ["/usr/bin/python3", str(Path(__file__).with_name("fenicsx_solve.py")), "."]
        with launch(command, folder, ranks) as solver:
            printed, _ = solver.communicate(timeout=500)
        assert solver.returncode == 0, printed
    return folders


@needs("ADIOS2VTXReader")
@pytest.mark.parametrize("name, gain", [("squares.bp", 50), ("triangles.bp", 5)])
def test_vtxwriters_solves_gain_alike_on_one_rank_and_two(name, gain, solved):
    errors = []
    for folder in solved:
        smooth = simple.SIACFilter(Input=simple.ADIOS2VTXReader(FileName=str(folder / name)),
                                   KeepUnfiltered=1)
        for time, factor in (0, 1), (0.5, 2):
            result = output_of(smooth, time)
            before, after = (rms(point_array(result, array) / factor
                                 - sample_field(points_of(result)))
                             for array in ("u_unfiltered", "u"))
            assert gain * after < before < 2e-4
            errors.append(after)
    assert errors == pytest.approx([errors[0]] * 4, rel=1e-4)


@needs("ADIOS2VTXReader")
def test_the_command_reads_vtxwriters_vectors_on_hexahedra(solved):
    for folder in solved:
        run(BUILD / "bin/siac", "filter", "hexahedra.bp", "-o", "w.pvd", cwd=folder)
        result = output_of(simple.OpenDataFile(str(folder / "w.pvd")), 0.5)
        x, y, z = points_of(result).T
        assert point_array(result, "w") == pytest.approx(
            2 * np.transpose([x**3 * y, y * z**2, z**3 - x]), abs=1e-9)


@needs("VTKHDFWriter")
@pytest.mark.parametrize("name", ["fenicsx/q1-two-ranks/u.pvd", "dealii/lagrange-hex-q2.vtu"])
def test_vtkhdf_keeps_the_elements(name, tmp_path):
    original = open_sample(name)
    simple.SaveData(str(tmp_path / "u.vtkhdf"), original)
    expected = output_of(simple.SIACFilter(Input=original))
    result = output_of(simple.SIACFilter(Input=simple.OpenDataFile(str(tmp_path / "u.vtkhdf"))))
    assert np.array_equal(point_array(result, "u"), point_array(expected, "u"))
    run(BUILD / "bin/siac", "filter", "u.vtkhdf", "-o", "u.vti", cwd=tmp_path)
    result = output_of(simple.OpenDataFile(str(tmp_path / "u.vti")))
    assert np.array_equal(point_array(result, "u"), point_array(expected, "u"))
