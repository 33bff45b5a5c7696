"""TimeRelaxationSolver, as a user drives it. The papers' tables are in tests/tables."""
import numpy as np
import pytest
from paraview import simple

from support import output_of, point_array, points_of, rms


def number(dataset, name):
    return dataset.GetFieldData().GetArray(f"SIAC_{name}").GetValue(0)


def solve(time=None, **properties):
    solver = simple.TimeRelaxationSolver(**properties)
    return output_of(solver, solver.FinalTime if time is None else time)


@pytest.mark.parametrize("mesh, relaxation, printed", [
    ("Interval", "None", 4.485128e-4), ("Alternating Interval", "Symmetric", 2.779811e-4)])
def test_the_first_rows_of_the_papers_tables(mesh, relaxation, printed):
    output = solve(MeshType=mesh, MeshSize=0.1, Relaxation=relaxation, Radius=0.3 * 0.1**0.5,
                   RelaxationRate=20, DeconvolutionOrder=1, FinalTime=1, TimeStep=1 / 2000,
                   InitialCondition="0", SourceTerm="sin(pi*x)*cos(t) + pi*cos(pi*x)*sin(t)",
                   ExactSolution="sin(pi*x)*sin(t)")
    assert number(output, "MaximumL2Error") == pytest.approx(printed, rel=0.03)
    np.testing.assert_allclose(point_array(output, "u_exact"),
                               np.sin(np.pi * points_of(output)[:, 0]) * np.sin(1), atol=1e-14)


@pytest.mark.parametrize("relaxation", ["Symmetric", "Simple", "Filter Each Step"])
def test_relaxation_damps_the_oscillations_of_a_moving_step(relaxation):
    def oscillation(form):
        output = solve(Relaxation=form, Radius=0.05 / 40**0.5, RelaxationRate=80,
                       DeconvolutionOrder=1, FinalTime=0.3)
        x = points_of(output)[:, 0]
        return rms((point_array(output, "u") - (x < 0.8))[np.abs(x - 0.8) > 0.1])

    assert oscillation(relaxation) < 0.1 * oscillation("None")


def test_relaxation_damps_the_oscillations_beside_a_step_in_2d():
    def oscillation(form):
        output = solve(MeshType="Delaunay Rectangle", Relaxation=form, FinalTime=1, TimeStep=0.01,
                       InitialCondition="if(y > 0.125, exp(-x), 0)")
        y = points_of(output)[:, 1]
        return rms((point_array(output, "u") - (y > 0.125))[np.abs(y - 0.125) > 0.05])

    assert oscillation("Symmetric") < 0.5 * oscillation("None")


def test_a_wave_goes_round_a_periodic_rectangle():
    wave = "sin(2*pi*(x - t) + 2*pi*(y + t/2))"
    output = solve(MeshType="Delaunay Rectangle", Height=1, MeshSize=1 / 12, PeriodicX=1,
                   PeriodicY=1, Velocity=[1, -0.5, 0], InitialCondition=wave, Inflow="1e6",
                   ExactSolution=wave, FinalTime=1)
    assert 0 < number(output, "L2Error") < 0.01


def test_a_given_mesh_converges_with_the_initial_formula_as_inflow():
    def error(cells, degree):
        mesh = simple.Plane(XResolution=cells, YResolution=cells)
        wave = "sin(3*(x + t) + 2*(y - t))"
        solver = simple.TimeRelaxationSolverOnMesh(
            Input=simple.Triangulate(mesh) if degree == 2 else mesh, Degree=degree,
            Velocity=[-1, 1, 0], InitialCondition=wave, ExactSolution=wave)
        return number(output_of(solver, 0.4), "L2Error")

    assert np.log2(error(6, 1) / error(12, 1)) > 1.8
    assert error(12, 2) < 0.1 * error(12, 1)


def test_frames_do_not_depend_on_the_order_they_are_shown_in():
    solver = simple.TimeRelaxationSolver(NumberOfFrames=5)
    assert list(solver.TimestepValues) == pytest.approx([0, 0.1, 0.2, 0.3, 0.4])
    forward = {time: point_array(output_of(solver, time), "u") for time in solver.TimestepValues}
    for time in (0.2, 0.0, 0.4, 0.1):
        np.testing.assert_array_equal(point_array(output_of(solver, time), "u"), forward[time])
    x = points_of(output_of(solver))[:, 0]
    assert x[forward[0.2] > 0.5].max() == pytest.approx(0.7, abs=0.02)
    solver.Velocity = [2, 0, 0]
    assert x[point_array(output_of(solver, 0.2), "u") > 0.5].max() == pytest.approx(0.9, abs=0.02)


def test_a_new_mesh_restarts_the_run():
    line = simple.Line(Resolution=10)
    solver = simple.TimeRelaxationSolverOnMesh(Input=line)
    assert output_of(solver, 0.1).GetNumberOfPoints() == 11
    line.Resolution = 20
    assert output_of(solver, 0.2).GetNumberOfPoints() == 21


def test_an_abort_leaves_no_output_and_no_message():
    solver = simple.TimeRelaxationSolver(FinalTime=1e4)
    algorithm = solver.GetClientSideObject()
    algorithm.AddObserver("ProgressEvent",
                          lambda *_: algorithm.SetAbortExecute(algorithm.GetProgress() > 0.05))
    assert output_of(solver, 1e4).GetNumberOfPoints() == 0


@pytest.mark.parametrize("text, properties", [
    ("InitialCondition", {"InitialCondition": "sin("}),
    ("SourceTerm is", {"SourceTerm": "sqrt(0.1 - t)"}),
    ("mesh size", {"MeshSize": 0}),
    ("Degree", {"Degree": 3}),
    ("FinalTime", {"FinalTime": -1}),
    ("NumberOfFrames", {"NumberOfFrames": 1}),
    ("TimeStep", {"TimeStep": 1e-300}),
    ("rate", {"RelaxationRate": -2}),
])
def test_bad_settings_get_a_message_and_no_output(text, properties, messages):
    assert solve(0.4, **properties).GetNumberOfPoints() == 0
    assert text in messages.take()
