"""The default's full gain, KeepInRange, the error estimate and the verdict, on solvers' files."""
import numpy as np
import pytest
from paraview import simple

from fields import modal_source, open_sample, sample_field, uniform_edges
from support import external_sample, output_of, point_array, points_of, rms


def wave(points):
    return np.sin(5 * points[:, 0] + 0.3) * np.cos(4 * points[:, 1] - 0.2)


def burgers_shock():
    return simple.DGSolver(Equation="Burgers", Elements=[200, 0, 0], Degree=2, FinalTime=0.3,
                           InitialCondition="0.3 + sin(2*pi*x)")


def step():
    return simple.DGSolver(Elements=[24, 0, 0], Degree=2, FinalTime=0, PeriodicX=0,
                           InitialCondition="x < 0.5 ? 1 : 0.01")


def column(info, name):
    return output_of(info).GetColumnByName(name).GetValue(0)


@pytest.mark.parametrize("name", ["quads-2-16-adv", "quads-3-16-adv", "quads-2-16-poi",
                                  "quads-3-16-poi"])
def test_the_default_gains_as_much_as_the_high_order_wall(name):
    reader = simple.OpenDataFile(external_sample(f"schemes/{name}/u.pvd"))
    siac = simple.SIACFilter(Input=reader, KeepUnfiltered=1)

    def error(array="u"):
        return rms(point_array(output_of(siac), array) - wave(points_of(output_of(siac))))

    default = error()
    assert error("u_unfiltered") > 17 * default
    siac.Method, siac.Boundary = "SIAC", "Low Moments"
    assert default < 1.1 * error()


def test_auto_is_stable_with_a_linear_method():
    siac = simple.SIACFilter(Input=open_sample("fenicsx/q2/u.pvd"), Method="SIAC")
    assert siac.Boundary == "Auto"
    auto = point_array(output_of(siac), "u").copy()
    siac.Boundary = "Stable"
    assert np.array_equal(auto, point_array(output_of(siac), "u"))


def test_the_error_estimate_is_the_inputs_error():
    reader = open_sample("fenicsx/q2/u.pvd")
    grid = simple.Plane(Origin=[0.001, 0.001, 0], Point1=[0.999, 0.001, 0],
                        Point2=[0.001, 0.749, 0], XResolution=211, YResolution=157)
    plane = output_of(simple.SIACProbe(Input=reader, Destination=grid, KeepErrorEstimate=1,
                                       KeepUnfiltered=1))
    truth = rms(point_array(plane, "u_unfiltered") - sample_field(points_of(plane)))
    image = output_of(simple.SIACFilter(Input=reader, KeepErrorEstimate=1))
    info = simple.SIACInfo(Input=reader)
    for estimate in (rms(point_array(plane, "u_error")), rms(point_array(image, "u_error")),
                     column(info, "EstimatedError")):
        assert estimate == pytest.approx(truth, rel=0.1)
    assert column(info, "Backend") == "separable"
    assert column(info, "KernelFraction") > 0.99 and column(info, "Resolved") == 1


def test_a_shock_and_a_step_are_not_called_resolved():
    shock = simple.SIACInfo(Input=burgers_shock())
    assert column(shock, "Resolved") == 0 and 0.8 < column(shock, "KernelFraction") < 0.99
    flat = simple.SIACInfo(Input=step())
    assert column(flat, "Resolved") == 0 and column(flat, "KernelFraction") < 0.2


def test_a_step_stays_near_its_range_and_then_within_it():
    siac = simple.SIACFilter(Input=step(), SamplesPerElement=16)
    values = point_array(output_of(siac), "u")
    assert 0 < values.min() < 0.0099 and values.max() < 1.01
    siac.KeepInRange = 1
    values = point_array(output_of(siac), "u")
    assert (values.min(), values.max()) == pytest.approx((0.01, 1), abs=1e-14)


def test_a_blast_wave_is_kept_within_the_files_values():
    reader = simple.OpenDataFile(external_sample("trixi/dgsem_sedov_subcell_no_interp_10.vtu"))
    siac = simple.SIACFilter(Input=reader, Arrays=["rho", "p"], KeepInRange=1,
                             SamplesPerElement=12)
    for array in ("rho", "p"):
        given = point_array(output_of(reader), array)
        kept = point_array(output_of(siac), array)
        assert given.min() <= kept.min() and kept.max() <= given.max()


def test_a_blast_wave_keeps_its_lowest_density():
    reader = simple.OpenDataFile(external_sample("trixi/dgsem_sedov_subcell_no_interp_10.vtu"))
    siac = simple.SIACFilter(Input=reader, Arrays=["rho"], SamplesPerElement=12)
    lowest = point_array(output_of(reader), "rho").min()
    assert point_array(output_of(siac), "rho").min() == pytest.approx(lowest, abs=0.03)


def test_the_range_is_that_of_the_files_values_where_they_are_projected():
    reader = open_sample("dealii/oversampled-q1.vtu")
    given = point_array(output_of(reader), "u")
    kept = point_array(output_of(simple.SIACFilter(Input=reader, KeepInRange=1)), "u")
    assert given.min() <= kept.min() < -0.99 and 0.99 < kept.max() <= given.max()


def test_streamlines_follow_the_field_that_is_kept_in_range(messages):
    def rising(x, y):
        return [1 + 0 * x * y, np.where(x + 0 * y < 0.5, 0.5, 0)]
    lines = simple.SIACStreamTracerWithCustomSeeds(
        Input=modal_source({"w": rising}, uniform_edges((16, 8)), 2), Method="SIAC",
        Seeds=simple.PolyPointSource(Points=[0.01, 0.3, 0]), Direction="Forward")

    def fall():
        heights = points_of(output_of(lines))[:, 1]
        return heights.max() - heights[-1]

    assert fall() > 5e-4
    lines.KeepInRange = 1
    assert fall() < 1e-5
    assert "unresolved" in messages.take()
