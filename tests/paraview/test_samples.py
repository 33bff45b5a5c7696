"""Real solvers' output, against errors computed from the definitions by quadrature."""
from math import erfc

import numpy as np
import pytest
from paraview import simple

from fields import open_sample, sample_field
from support import external_sample, output_of, point_array, points_of, rms

# File, then the rms error of u: unfiltered, with Stable, with Cell Average, and as measured with
# no settings.
ERRORS = [
    ("fenicsx/q2/u.pvd", 7.02e-5, 6.80e-6, 7.46e-7, 7.46e-7),
    ("fenicsx/q3-lobatto/u.pvd", 3.36e-6, 2.80e-7, 9.15e-8, 3.24e-8),
    ("fenicsx/q1-two-ranks/u.pvd", 2.36e-3, 4.29e-4, 1.17e-4, 1.17e-4),
    ("dealii/patches-q2.vtu", 3.91e-5, 4.01e-7, 4.89e-7, 4.09e-7),
    ("dealii/lagrange-hex-q2.vtu", 2.26e-4, 1.50e-5, 6.95e-5, 1.53e-5),
    ("dealii/oversampled-q1.vtu", 2.29e-3, 5.59e-5, 1.45e-4, 6.21e-5),
    ("dealii/legacy-q1.vtk", 3.00e-3, 9.84e-5, 2.63e-4, 1.29e-4),
]


def sample_error(image, name):
    return rms(point_array(image, name) - sample_field(points_of(image)))


@pytest.mark.parametrize("name, unfiltered, stable, cell_average", [row[:4] for row in ERRORS])
def test_errors_match_the_definition(name, unfiltered, stable, cell_average):
    siac = simple.SIACFilter(Input=open_sample(name), Method="SIAC", KeepUnfiltered=1)
    assert sample_error(output_of(siac), "u_unfiltered") == pytest.approx(unfiltered, rel=0.05)
    assert sample_error(output_of(siac), "u") == pytest.approx(stable, rel=0.05)
    siac.Boundary = "Cell Average"
    assert sample_error(output_of(siac), "u") == pytest.approx(cell_average, rel=0.05)


@pytest.mark.parametrize("name, better, listed",
                         [(row[0], min(row[2:4]), row[4]) for row in ERRORS])
def test_the_defaults_lose_little_against_the_better_wall(name, better, listed):
    error = sample_error(output_of(simple.SIACFilter(Input=open_sample(name))), "u")
    assert error < 1.5 * better and error == pytest.approx(listed, rel=0.05)


def test_each_component_of_a_vector_is_filtered():
    image = output_of(simple.SIACFilter(Input=open_sample("dealii/lagrange-hex-q2.vtu")))
    exact = np.transpose([sample_field(points_of(image), component) for component in range(3)])
    assert rms(point_array(image, "velocity") - exact) < 3e-5


def mfem_error(image, name):
    x, y, _ = points_of(image).T
    x, y = (x - y) / np.sqrt(2), (x + y) / np.sqrt(2)
    edge = np.vectorize(lambda distance: erfc(10 * distance))
    exact = edge(x - 0.45) * edge(-x - 0.45) * edge(y - 0.05) * edge(-y - 0.45) / 16
    return rms(point_array(image, name) - exact)


def test_a_front_one_element_wide_is_harmed_by_siac_alone(messages):
    reader = simple.OpenDataFile(external_sample("mfem/mfem_ex9_cycle000100.vtu"))
    siac = simple.SIACFilter(Input=reader, KeepUnfiltered=1)
    assert mfem_error(output_of(siac), "solution_unfiltered") == pytest.approx(1.34e-3, rel=0.05)
    assert mfem_error(output_of(siac), "solution") <= 1.0e-3
    siac.Method = "Compact"
    assert mfem_error(output_of(siac), "solution") == pytest.approx(9.5e-4, rel=0.05)
    assert messages.take() == ""
    siac.Method = "SIAC"
    assert mfem_error(output_of(siac), "solution") == pytest.approx(1.04e-2, rel=0.05)
    assert "'solution' is unresolved" in messages.take()


def test_a_blast_wave_does_not_ring(messages):
    reader = simple.OpenDataFile(external_sample("trixi/dgsem_sedov_subcell_no_interp_10.vtu"))
    siac = simple.SIACFilter(Input=reader, Arrays=["rho", "p"], KeepUnfiltered=1)

    def ripple(elements_away):
        """The blast has disturbed [-0.5, 0.5]^2, and an element is 0.25 wide."""
        image = output_of(siac)
        away = abs(points_of(image)).max(axis=1) >= 0.5 + 0.25 * elements_away
        return max(np.ptp(point_array(image, name)[away]) for name in ("rho", "p"))

    # Compact reaches two elements; the kernel reaches five.
    assert ripple(1) < 1e-3 and ripple(2) < 1e-10
    for name in ("rho", "p"):
        fine = output_of(simple.SIACFilter(Input=reader, Arrays=[name], KeepUnfiltered=1,
                                           SamplesPerElement=24))
        data, field = point_array(fine, name + "_unfiltered"), point_array(fine, name)
        assert max(data.min() - field.min(), field.max() - data.max()) < 0.01 * np.ptp(data)
    # The input's pressure polynomials dip below zero at the shock; ours must dip no further.
    lowest = [point_array(output_of(siac), name).min() for name in ("p_unfiltered", "p")]
    assert lowest[0] <= lowest[1]
    siac.Method = "SIAC"
    assert ripple(1) > 1e-2 and ripple(2) > 1e-5
    assert "unresolved" in messages.take()
