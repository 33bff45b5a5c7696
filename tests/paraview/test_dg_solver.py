"""The DG Solver source, and the expressions that it reads."""
import numpy as np
import pytest
from numpy.polynomial.legendre import leggauss, legvander
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from support import output_of, point_array, points_of, rms

TAU = 2 * np.pi


def sine_solver(elements=20, **properties):
    settings = dict(Elements=[elements, 0, 0], Bounds=[0, TAU, 0, 0, 0, 0], Degree=2,
                    InitialCondition="sin(x)")
    return simple.DGSolver(**{**settings, **properties})


def errors_at_gauss_points(image, exact, name="u", component=0, axis=0):
    degree = image.GetFieldData().GetArray("SIAC_Degree").GetValue(0)
    nodes, weights = leggauss(6)
    modes = point_array(image, name).reshape(image.GetNumberOfPoints(), -1, degree + 1)
    x = points_of(image)[:, [axis]] + nodes * image.GetSpacing()[axis] / 2
    return (modes[:, component] @ legvander(nodes, degree).T - exact(x)), weights / 2


def l2_error(*arguments, **options):
    errors, weights = errors_at_gauss_points(*arguments, **options)
    return np.sqrt(np.mean(errors**2 @ weights))


def test_the_output_is_described_modal_data():
    image = output_of(simple.DGSolver(
        Elements=[4, 0, 2], Bounds=[1, 3, 5, 6, -1, 0], Degree=1, Space="Total Degree",
        PeriodicZ=0, InitialCondition="x + 10*y + 100*z", FinalTime=0))
    assert image.GetDimensions() == (4, 1, 2)
    assert image.GetOrigin() == (1.25, 5, -0.75)
    modes = point_array(image, "u")
    np.testing.assert_allclose(modes[:, 0], points_of(image) @ [1, 10, 100])
    np.testing.assert_allclose(modes[:, 1:], [[0.25, 25]] * 8)
    fields = image.GetFieldData()
    assert list(vtk_to_numpy(fields.GetArray("SIAC_Periodic"))) == [1, 0, 0]
    assert fields.GetAbstractArray("SIAC_Basis").GetValue(0) == "Legendre"
    assert fields.GetAbstractArray("SIAC_Space").GetValue(0) == "Total Degree"


@pytest.mark.parametrize("integrator", ["Auto", "SSP-RK3", "SSP-RK4", "Exponential"])
def test_advection_gives_the_published_error(integrator):
    solver = sine_solver(FinalTime=12.5, TimeIntegrator=integrator, StepSize=0.2)
    error = l2_error(output_of(solver), lambda x: np.sin(x - 12.5))
    assert error == pytest.approx(1.07e-4, rel=0.01)  # Cockburn et al., table 5.1


def test_the_filter_lifts_the_order_with_no_settings():
    def error(elements):
        image = output_of(simple.SIACFilter(Input=simple.DGSolver(Elements=[elements] * 2 + [0])))
        x, y, _ = points_of(image).T
        return rms(point_array(image, "u") - np.sin(TAU * x) * np.cos(TAU * y))

    assert np.log2(error(12) / error(24)) > 4.8


def test_a_missing_axis_takes_its_velocity_and_gradient_with_it():
    image = output_of(simple.DGSolver(
        Elements=[0, 20, 0], Bounds=[0, 0, 0, TAU, 0, 0], Velocity=[7, 1, 7], Diffusion=1,
        InitialCondition="sin(y)", FinalTime=2, ComputeGradient=1))
    errors, _ = errors_at_gauss_points(image, lambda y: np.exp(-2) * np.cos(y - 2), "q", 1, axis=1)
    assert np.abs(errors).max() == pytest.approx(4.61e-5, rel=0.01)  # Cockburn et al., table 5.2
    assert not point_array(image, "q")[:, [0, 1, 2, 6, 7, 8]].any()


def test_a_linear_system_reads_its_matrix_by_rows():
    image = output_of(sine_solver(Equation="Linear System", MatrixX="0, 4; 1 0 ;"))
    assert l2_error(image, lambda x: np.sin(x) * np.cos(2)) < 2e-4
    assert l2_error(image, lambda x: -np.cos(x) * np.sin(2) / 2, component=1) < 2e-4


def test_burgers_takes_a_source_a_reaction_and_walls():
    image = output_of(sine_solver(
        10, Equation="Burgers", Bounds=[1, 3, 0, 0, 0, 0], PeriodicX=0, Diffusion=0.1, Reaction=0.9,
        SourceTerm="exp(-2*t)*sin(2*x)/2", BoundaryValue="exp(-t)*sin(x)"))
    assert l2_error(image, lambda x: np.exp(-1) * np.sin(x)) < 3e-5


def test_the_limiter_keeps_a_jump_within_bounds():
    def largest_mean(limiter):
        solver = sine_solver(InitialCondition="if((x > 1) and (x < 4), 1, 0)", Limiter=limiter)
        return point_array(output_of(solver), "u")[:, 0].max()

    assert largest_mean(1) < 1 + 1e-12 < largest_mean(0)


def test_the_speed_is_constant_in_each_element():
    image = output_of(sine_solver(4, PeriodicX=0, Speed="x", BoundaryValue="1", FinalTime=60))
    np.testing.assert_allclose(point_array(image, "u")[:, 0], [1, 1 / 3, 1 / 5, 1 / 7], atol=1e-9)


def test_galerkin_solutions_are_continuous():
    modes = point_array(output_of(sine_solver(Scheme="Galerkin")), "u")
    np.testing.assert_allclose(modes @ [1, 1, 1], np.roll(modes @ [1, -1, 1], -1), atol=1e-13)


def test_an_animation_runs_in_any_order_and_follows_changes():
    solver = sine_solver(FinalTime=2, NumberOfTimeSteps=5)
    assert list(solver.TimestepValues) == [0, 0.5, 1, 1.5, 2]
    for asked, shown in [(0.5, 0.5), (1.7, 1.7), (1, 1), (9, 2), (-1, 0)]:
        assert l2_error(output_of(solver, asked), lambda x: np.sin(x - shown)) < 2e-4
    solver.Velocity = [-1, 0, 0]
    assert l2_error(output_of(solver, 1), lambda x: np.sin(x + 1)) < 2e-4
    solver.NumberOfTimeSteps = 1
    assert l2_error(output_of(solver, 1), lambda x: np.sin(x + 2)) < 2e-4


def test_a_piece_is_part_of_the_whole():
    solver = simple.DGSolver(Elements=[6, 4, 0], Degree=1)
    whole = point_array(output_of(solver), "u").reshape(4, 6, 4)
    algorithm = solver.GetClientSideObject()
    algorithm.UpdatePiece(1, 2, 0)
    piece = algorithm.GetOutput()
    x0, x1, y0, y1, _, _ = piece.GetExtent()
    assert x0 > 0
    assert (point_array(piece, "u") == whole[y0:y1 + 1, x0:x1 + 1].reshape(-1, 4)).all()


def test_progress_rises_and_abort_empties_the_output():
    solver = sine_solver(FinalTime=100)
    algorithm = solver.GetClientSideObject()
    seen = []

    def abort_halfway(*_):
        seen.append(algorithm.GetProgress())
        if 0.5 < seen[-1] < 1:
            algorithm.SetAbortExecuteAndUpdateTime()

    observer = algorithm.AddObserver("ProgressEvent", abort_halfway)
    assert output_of(solver).GetNumberOfPoints() == 0
    algorithm.RemoveObserver(observer)
    assert len(seen) > 5 and seen == sorted(seen)
    assert not [fraction for fraction in seen if 0.6 < fraction < 1]
    algorithm.AbortExecuteOff()
    solver.FinalTime = 1
    assert l2_error(output_of(solver), lambda x: np.sin(x - 1)) < 2e-4


@pytest.mark.parametrize("properties, text", [
    (dict(TimeIntegrator="SSP-RK3", StepSize=3, FinalTime=500), "blew up"),
    (dict(InitialCondition="sin(w)"), "InitialCondition, \"sin(w)\", cannot be read: Undefined"),
    (dict(InitialCondition="sin(x"), "cannot be read"),
    (dict(InitialCondition="x, y"), "cannot be read"),
    (dict(InitialCondition="x*iHat"), "it is a vector"),
    (dict(InitialCondition=" "), "InitialCondition is empty"),
    (dict(InitialCondition="x; y"), "2 formulas"),
    (dict(InitialCondition="sqrt(x - 1)"), "is not a finite number at x = 0.01"),
    (dict(SourceTerm="ln(0.5 - t)"), "SourceTerm, \"ln(0.5 - t)\", is not a finite number"),
    (dict(Speed="x - 1"), "Speed is -"),
    (dict(Elements=[1, 0, 0]), "Elements is 1 along x"),
    (dict(Elements=[0, 0, 0]), "every axis"),
    (dict(Elements=[10**6] * 3, Bounds=[0, 1] * 3), "too many"),
    (dict(Elements=[4, 4, 0]), "Bounds run from 0 to 0 along y"),
    (dict(Degree=16), "Degree from 0 to 15"),
    (dict(FinalTime=-1), "FinalTime is -1"),
    (dict(Equation="Linear System", MatrixX="0 1; -1 0"), "not hyperbolic"),
    (dict(Equation="Linear System", MatrixX="0 1; 1"), "not a square matrix"),
    (dict(Equation="Linear System", MatrixX="0 1 a; 1 0"), "not a square matrix"),
    (dict(Equation="Linear System", MatrixX=""), "no matrix"),
])
def test_bad_settings_give_one_error_and_no_output(messages, properties, text):
    solver = sine_solver()
    assert output_of(solver).GetNumberOfPoints() == 20
    simple.SetProperties(solver, **properties)
    image = output_of(solver)
    shown = messages.take()
    assert text in shown and shown.count("ERROR") == 1
    assert image.GetNumberOfPoints() == 0 and image.GetPointData().GetNumberOfArrays() == 0


def test_a_formula_needs_no_value_at_the_origin():
    image = output_of(sine_solver(Bounds=[1, 2, 0, 0, 0, 0], InitialCondition="pi/x", FinalTime=0))
    assert l2_error(image, lambda x: np.pi / x) < 1e-5
