"""SamplesPerElement 0, and the hint for scripts that keep 4."""
import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

from command_support import in_an_empty_folder, reopen, save, save_index, siac  # noqa: F401
from dg_files import Cells, Field, box, describe, filtered, lobatto, modal, samples, structured
from support import as_source, output_of, point_array, points_of, rms
from test_any_mesh import bend, solution


@pytest.mark.parametrize("degree", range(1, 9))
def test_straight_lines_draw_the_shortest_resolved_wave(degree):
    """The degree resolves each of these waves to about 1%."""
    frequency = 16 * [0.5, 1.5, 2.7, 4.1, 5.6, 7.2, 8.8, 10.4][degree - 1]
    field = Field.projected(box(16), degree, lambda x: np.sin(frequency * x))
    output = filtered(describe(modal(field), Degree=degree), SamplesPerElement=0, Method="Adaptive")
    x = np.linspace(0, 1, 5000)
    drawn = np.interp(x, points_of(output)[:, 0], point_array(output, "u"))
    assert rms(drawn - np.sin(frequency * x)) < 0.075 * np.sqrt(0.5)


FIELD = Field.projected(box(4, 3), 6)


@pytest.mark.parametrize("make, settings", [
    (lambda: modal(FIELD), dict(Basis="Legendre")),
    (lambda: Cells.of(FIELD, lobatto(7), patches=True).grid(), {}),
    (lambda: Cells.of(FIELD, lobatto(10), patches=True).grid(), dict(Degree=6)),
    (lambda: structured(samples(FIELD, 7)[0], {"u": samples(FIELD, 7)[1]}),
     dict(SamplesInInput=7))])
def test_the_extent_is_known_before_the_data_in_every_form(make, settings):
    smooth = simple.SIACFilter(Input=as_source(make()), SamplesPerElement=0, **settings)
    smooth.UpdatePipelineInformation()
    announced = Keys.GetWholeExtent(smooth.GetClientSideObject().GetOutputInformation(0))
    assert announced == output_of(smooth).GetExtent() == (0, 36, 0, 27, 0, 0)


@pytest.mark.parametrize("degree, parts", [(1, 4), (2, 4), (4, 6)])
def test_other_meshes(degree, parts):
    grid = solution("Triangle", 4, degree=degree, move=lambda x: bend(x, 2))
    assert filtered(grid, SamplesPerElement=0).GetNumberOfCells() == 32 * parts**2


def test_a_series_keeps_its_extent_and_gets_one_hint():
    at_rest = Field.projected(box(4, 3), 6, lambda x, y: 1 + 0 * x * y)
    for step, field in enumerate([at_rest, FIELD, FIELD]):
        save(Cells.of(field, lobatto(7), patches=True).grid(), f"u{step}.vtu")
    save_index("u.pvd", *((step, f"u{step}.vtu") for step in range(3)))
    assert "hint" not in siac("filter", "u.pvd", "-o", "fine.pvd", "--samples-per-element", 0)
    assert {output_of(reopen("fine.pvd"), time).GetDimensions() for time in range(3)} == {
        (37, 28, 1)}
    printed = siac("filter", "u.pvd", "-o", "coarse.pvd", "--strict")
    assert printed.count("Set SamplesPerElement to 0, which takes 9") == 1, printed
    assert output_of(reopen("coarse.pvd"), 1).GetDimensions() == (17, 13, 1)


@pytest.mark.parametrize("degree, words", [(4, []), (6, ["--samples-per-element", 2])])
def test_there_is_no_hint_where_4_will_do_or_the_user_chose(degree, words):
    save(Cells.of(Field.projected(box(4, 3), degree), lobatto(degree + 1), patches=True).grid(),
         "u.vtu")
    assert "SamplesPerElement" not in siac("filter", "u.vtu", "-o", "out.vti", *words)
