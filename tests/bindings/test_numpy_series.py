"""Several fields and time steps on one mesh, and Nek5000's files."""
import os
import runpy
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import libsiac
from exact import project, quadrilaterals, rms
from libsiac import Field, InputError
from nodes import FAMILIES, bent, boxes, lattice, lobatto, simplices
from programs import ROOT

SQUARES = boxes((6, 5), [FAMILIES["Gauss"](4)] * 2)
POINTS = np.random.default_rng(0).uniform(0.1, 0.9, (50, 2))
read_nek5000 = runpy.run_path(str(ROOT / "data/examples/nek5000.py"))["read"]


def step(x, time):
    return np.sin(3 * x[0] - time) * np.cos(2 * x[1])


@pytest.mark.parametrize("x", [SQUARES, bent(SQUARES), simplices(5, lattice(2, 2)),
                               simplices(5, lattice(2, 2), jitter=0)])
def test_other_values_do_not_read_the_mesh_again(x):
    field = Field.from_nodes(x, step(x, 0))
    # Any work on the mesh starts from the library's copy of the points, which are spoilt here.
    field._dataset._borrowed[0].points[:] = np.nan
    for values in step(x, 1), (step(x, 2), x[0]), step(x, 3):
        field = field.with_values(values)
        assert_array_equal(field.gradient(POINTS), Field.from_nodes(x, values).gradient(POINTS))
    libsiac._library.c.siac_dataset_clear(field._dataset._handle, 0)
    with pytest.raises(InputError, match="not finite"):
        field.with_values(x[0])


def test_fields_that_are_used_by_turns_end_up_being_kept():
    x = bent(SQUARES)
    first = Field.from_nodes(x, (-x[1], x[0]))
    fields = [first, first.with_values(step(x, 1)), first.with_values((x[1], -x[0]))]
    expected = [field(POINTS) for field in fields]
    for _ in range(3):
        loads = [field._array.loads for field in fields]
        for field, values in zip(fields, expected):
            assert_array_equal(field(POINTS), values)
    assert loads == [field._array.loads for field in fields]
    ends = [field.streamlines([0.5, 0.5], maximum_time=0.1)[0].points[-1] for field in fields[::2]]
    assert_allclose(ends, 0.5 * np.cos(0.1) + 0.5 * np.sin(0.1) * np.array([[-1, 1], [1, -1]]),
                    atol=1e-5)


def test_threads_may_use_the_steps_of_a_series():
    first = Field.from_nodes(SQUARES, step(SQUARES, 0), threads=1)
    series = [first.with_values(step(SQUARES, time)) for time in range(12)]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda field: field(POINTS), series * 4))
    assert_allclose(results, [step(POINTS.T, time) for time in range(12)] * 4, atol=1e-5)


def test_a_failure_or_a_warning_stays_with_its_field():
    field = Field.from_nodes(SQUARES, step(SQUARES, 0), degree=3)
    expected = field(POINTS)
    with pytest.raises(InputError):
        field.with_values(SQUARES[0, 1:])
    with pytest.warns(libsiac.ResultWarning, match="'p' has 1 value that is NaN"):
        spoilt = field.with_values(np.where(SQUARES.sum(0) == SQUARES.sum(0).min(), np.nan, 1),
                                   name="p")
    assert_array_equal(field(POINTS), expected)
    assert np.isnan(spoilt(0.01, 0.01))


def test_cells_and_coefficients_take_other_values_too():
    points, quads = quadrilaterals(6, 5)
    field = Field.from_cells(points, {"quad": quads}, points[:, 0])
    assert_allclose(field.with_values(points)(POINTS), POINTS)
    bounds = [(0, 1), (0, 1)]
    modes = project(lambda x, y: x * y, bounds, (6, 5), 2)
    field = Field(modes, bounds)
    assert_allclose(field.with_values(2 * modes)(POINTS), 2 * POINTS.prod(1))
    for other in modes.swapaxes(0, 1), modes[..., :2, :2]:
        with pytest.raises(InputError, match="Make a new Field"):
            field.with_values(other)


@pytest.mark.parametrize("index", [-1, 500])
def test_a_bad_index_is_not_blamed_on_a_file(index):
    points, quads = quadrilaterals(6, 5)
    quads[7, 1] = index
    with pytest.raises(InputError, match="Cell 7 .* 120, numbered from 0. Correct the cells"):
        Field.from_cells(points, {"quad": quads}, points[:, 0])


@pytest.mark.parametrize("order", "<>")
def test_nek5000s_doubles_are_kept(order, tmp_path):
    x = bent(boxes((3, 3, 3), [lobatto(5)] * 3))
    shuffled = np.random.default_rng(0).permutation(27)
    (tmp_path / "box0.f00001").write_bytes(
        b"#std 8  5  5  5 27 27 0.0 0 0 1 XUP".ljust(132)
        + np.array(6.54321, order + "f4").tobytes() + (shuffled + 1).astype(order + "i4").tobytes()
        + b"".join(field.swapaxes(0, 1)[shuffled].astype(order + "f8").tobytes()
                   for field in (x, 2 * x[::-1], x[:1])))
    data = read_nek5000(tmp_path / "box0.f00001")
    assert_array_equal(data["X"], x)
    velocity = Field.from_nodes(data["X"], data["U"])
    assert_allclose(velocity.gradient(0.5, 0.5, 0.5), 2 * np.eye(3)[::-1], atol=1e-11)
    assert velocity.with_values(data["P"])(0.4, 0.5, 0.6) == pytest.approx(0.4, abs=1e-12)


@pytest.mark.skipif(not os.environ.get("SIAC_SAMPLES"), reason="SIAC_SAMPLES is not set")
def test_nek5000s_eddy_gains_accuracy():
    """Its exact velocity is a constant, plus Fourier modes of wave number 5."""
    data = read_nek5000(Path(os.environ["SIAC_SAMPLES"], "nek5000/eddy_uv0.f00006"))
    waves = np.array([[5, 0], [0, 5], [3, 4], [3, -4], [4, 3], [4, -3], [0, 0]])
    fields = [Field.from_nodes(data["X"], data["U"][0], periodic=True, method=method)
              for method in ("Unfiltered", "Adaptive")]
    points = np.random.default_rng(0).uniform(0, 2 * np.pi, (20_000, 2))
    cosines, sines = np.cos(points @ waves.T), np.sin(points @ waves.T)
    a, b = np.linalg.lstsq(np.hstack([cosines, sines]), fields[0](points), None)[0].reshape(2, -1)
    before, after = (rms(field.gradient(points) - (b * cosines - a * sines) @ waves)
                     for field in fields)
    assert after < before / 30
