"""libsiac.filter() and Field, from coefficients, against exact fields."""
import copy
import logging
import itertools
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.polynomial import legendre
from numpy.testing import assert_allclose, assert_array_equal

import libsiac
from exact import project, rms
from programs import MODULES, run

BOX = [(0, 1), (-1, 2)]
CIRCLE = [(0, 2 * np.pi)]


def cubic(x, y):
    return x**2 * y - 3 * y**2 + x


CUBIC = project(cubic, BOX, (5, 7), 2)
SINE = project(np.sin, CIRCLE, [20], 2)
SWIRL = project(lambda x, y: [-y, x], [(-1, 1)] * 2, (8, 6), 1)


def swirl(**options):
    return libsiac.Field(SWIRL, [(-1, 1)] * 2, vector=True, **options)


@pytest.mark.parametrize("coefficients", [CUBIC, np.asfortranarray(CUBIC), CUBIC.astype(">f8"),
                                          CUBIC.swapaxes(2, 3).reshape(5, 7, 9), CUBIC.tolist()])
def test_a_polynomial_is_returned_exactly(coefficients):
    (x, y), u = libsiac.filter(coefficients, BOX, method="SIAC", samples_per_element=3)
    assert_allclose(x, np.linspace(0, 1, 16), atol=1e-15)
    assert_allclose(y, np.linspace(-1, 2, 22), atol=1e-15)
    assert_allclose(u, cubic(x[:, None], y), atol=1e-12)


def test_the_order_rises_to_2k_plus_1():
    def error(elements, method):
        (x,), u = libsiac.filter(project(np.sin, CIRCLE, [elements], 2), CIRCLE, periodic=True,
                                 method=method)
        return rms(u - np.sin(x))

    assert np.log2(error(20, "unfiltered") / error(40, "unfiltered")) == pytest.approx(3, abs=0.1)
    assert np.log2(error(20, "adaptive") / error(40, "adaptive")) > 5


def test_every_index_means_what_the_manual_says():
    coefficients = np.random.default_rng(1).normal(size=(2, 3, 4, 2, 2, 3, 4))
    edges = [np.linspace(0, 1, count + 1) for count in (2, 3, 4)]
    with pytest.warns(libsiac.ResultWarning, match="as large as the field"):
        field = libsiac.Field(coefficients, edges, vector=True, method="Unfiltered")
    ends = [legendre.legvander(-1.0, degree)[0] for degree in (1, 2, 3)]
    assert field.degree == (1, 2, 3)
    assert_allclose(field.sample(2).values[:-1:2, :-1:2, :-1:2],
                    np.einsum("ijkcabd,a,b,d->ijkc", coefficients, *ends), atol=1e-12)


def test_edges_of_two_sizes_give_their_own_coordinates():
    edges = np.concatenate([np.linspace(0, 1, 5), np.linspace(1, 3, 5)[1:]])
    (x,), u = libsiac.filter(project(np.square, [edges], [8], 2), [edges])
    assert_allclose(x[::4], edges)
    assert_allclose(u, x**2, atol=1e-12)


def test_values_and_derivatives_at_points_of_any_shape():
    field = libsiac.Field(CUBIC, BOX)
    points = np.random.default_rng(2).uniform(size=(4, 3, 2))
    x, y = np.moveaxis(points, -1, 0)
    assert_allclose(field(points), cubic(x, y), atol=1e-12)
    assert_allclose(field(x[0, :, None], y[1]), cubic(x[0, :, None], y[1]), atol=1e-12)
    assert_allclose(field.gradient(x, y), np.stack([2 * x * y + 1, x**2 - 6 * y], -1), atol=1e-11)
    assert_allclose(field.hessian(0.3, 0.7), [[1.4, 0.6], [0.6, -6]], atol=1e-9)
    assert isinstance(field(0.5, 1), float) and field([0.5, 1]) == field([0.5, 1, 0])
    assert field(np.empty((0, 2))).shape == (0,)
    (x, y), gradient = field.sample(quantity="gradient")
    assert_allclose(gradient[..., 1], x[:, None]**2 - 6 * y, atol=1e-11)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_in_1d_every_number_is_a_point_and_a_periodic_axis_wraps(count):
    x = np.array([-20.0, 1.0, 9.0])[:count]
    assert_allclose(libsiac.Field(SINE, CIRCLE, periodic=True)(x), np.sin(x), atol=1e-5)


def test_points_outside_give_nan():
    gradient = swirl().gradient([[0, 0], [0, 1.5], [np.nan, 0], [np.inf, 0]])
    assert_allclose(gradient, [[[0, -1], [1, 0]]] + [np.full((2, 2), np.nan)] * 3, atol=1e-13)


@pytest.mark.parametrize("quantity, expected", [
    ("value", [-0.2, 0.1]), ("divergence", 0), ("vorticity", [0, 0, 2]), ("Q criterion", 1),
    ("error", [0, 0]), ("weight", 1), ("hessian", np.zeros((2, 2, 2)))])
def test_each_quantity_of_a_rotation(quantity, expected):
    field = swirl(output_precision=np.float32, method="SIAC")
    field(0, 0)
    found = field(0.1, 0.2, quantity=quantity)
    assert (found.dtype, found.shape) == (np.float32, np.shape(expected))
    assert_allclose(found, expected, atol=1e-6)


def test_the_verdict_estimates_the_error_of_the_data():
    x = np.linspace(0, 2 * np.pi, 4001)
    error = rms(libsiac.Field(SINE, CIRCLE, periodic=True, method="Unfiltered")(x) - np.sin(x))
    field = libsiac.Field(SINE, CIRCLE, periodic=True)
    verdict = field.assess()
    assert verdict.resolved and verdict.backend and verdict.kernel_fraction == pytest.approx(1)
    assert verdict.size == pytest.approx(np.sqrt(0.5), rel=0.05) and error < verdict.jump < 0.01
    assert_allclose([verdict.estimated_error, rms(field(x, quantity="error"))], error, rtol=0.05)


@pytest.mark.filterwarnings("ignore:.*unresolved")
def test_an_interface_keeps_a_step_and_keep_in_range_stops_overshoot():
    step = np.repeat([[0.0, 0], [1, 0]], 8, axis=0)
    (x,), u = libsiac.filter(step, [(0, 2)], interfaces_x=[1], method="SIAC")
    assert_allclose(u, x >= 1, atol=1e-14)
    assert libsiac.filter(step, [(0, 2)], method="SIAC").values.max() > 1.001
    assert libsiac.filter(step, [(0, 2)], method="SIAC", keep_in_range=True).values.max() <= 1


def test_streamlines_of_a_rotation_are_circles():
    lines = swirl().streamlines([[0.5, 0], [5, 5], [0.9, 0.9]], direction="both", maximum_time=2)
    assert [(line.seed, line.end) for line in lines] == [
        (0, "Limit")] * 2 + [(1, "Seed Outside")] * 2 + [(2, "Wall")] * 2
    for line, last in zip(lines, (2, -2)):
        assert line.times[-1] == last and not line.wrapped.any()
        assert_allclose(line.points @ [1, 1j], 0.5 * np.exp(1j * line.times), atol=1e-7)
    assert lines[2].points.shape == (0, 2) and lines[4].points[-1, 1] == 1
    line, = swirl().streamlines(0.5, 0, integrator="rk4", time_step=0.125, maximum_steps=3)
    assert (line.end, line.times.tolist()) == ("Steps", [0, 0.125, 0.25, 0.375])


def test_a_line_says_where_it_wraps():
    line, = libsiac.Field(np.ones((4, 1)), [(0, 1)], periodic=True).streamlines(0.5, maximum_time=1)
    assert line.points[line.wrapped].tolist() == [[0]]


@pytest.mark.parametrize("options, complaint", [
    (dict(method="Fast"), "method 'Fast' is not among 'Adaptive'"),
    (dict(quantity="curl"), "not among 'value'"),
    (dict(quantity="divergence"), "2 or 3"),
    (dict(samples_per_element=0), "Give a samples_per_element from 1"),
    (dict(samples_per_element=-3), "Give a samples_per_element from 1"),
    (dict(samples_per_element=2**32 + 4), "out of range"),
    (dict(samples_per_element=2.5), "whole number"),
    (dict(kernel_scale="1"), "Give a number"),
    (dict(kernel_scale=-1, method="SIAC"), "Give a kernel_scale from"),
    (dict(boundary="position-dependent", method="SIAC"), "Set boundary to 'Stable'"),
    (dict(interfaces_z=[0.5]), "^interfaces_z is set"),
    (dict(interfaces_x=[0.33]), "edges as interfaces_x"),
    (dict(output_precision=int), "not among 'Float64'"),
    (dict(threads=-1), "threads were asked for"),
    (dict(periodic="no"), "True or False"),
    (dict(keep_in_range="no"), "True or False"),
    (dict(basis="Gauss Nodes", tuple_order="VTK Corners"), "The tuple_order VTK Corners"),
    (dict(vector=True), "No degree")])
def test_a_bad_option_is_an_exception(options, complaint):
    with pytest.raises(ValueError, match=complaint) as caught:
        libsiac.filter(CUBIC, BOX, **options)
    assert isinstance(caught.value, libsiac.Error) and "`" not in str(caught.value)


def test_other_mistakes_are_exceptions_and_leave_the_field_usable():
    field = libsiac.Field(CUBIC, BOX)
    with pytest.raises(TypeError, match="no option 'Method'"):
        libsiac.filter(CUBIC, BOX, Method="SIAC")
    with pytest.raises(TypeError, match="Make another"):
        copy.deepcopy(field)
    with pytest.raises(MemoryError, match="Lower samples_per_element"):
        field.sample(10**6)
    with pytest.raises(libsiac.InputError, match="1 components on a mesh of dimension 2"):
        field.streamlines(0.5, 0.5)
    for points in [], [0.5], [np.ones(5)], [np.ones((2, 5))], [np.ones(2), np.ones(3)], [0] * 4:
        with pytest.raises(libsiac.InputError, match="not points with 2 coordinates"):
            field(*points)
    assert field(0.5, 1) == pytest.approx(cubic(0.5, 1))


def test_a_warning_points_at_the_callers_line_and_its_advice_works():
    nodes = np.sin((np.arange(20)[:, None] + (1 + legendre.leggauss(3)[0]) / 2) * np.pi / 10)
    with pytest.warns(libsiac.ResultWarning, match="'rho' is .* basis Gauss Nodes") as caught:
        libsiac.Field(nodes, CIRCLE, name="rho")
    assert [(each.filename, each.message.code) for each in caught] == [(__file__, 6)]
    libsiac.filter(nodes, CIRCLE, basis="Gauss Nodes")


def test_other_doubts_are_warnings():
    with pytest.warns(libsiac.ResultWarning, match=r"Turn periodic\[0\] off"):
        libsiac.Field(SINE[:13], [(0, 1)], periodic=True)
    with pytest.warns(libsiac.ResultWarning, match="move the modes last"):
        libsiac.Field(np.zeros((3, 10)), [(0, 1)])
    with pytest.warns(libsiac.ResultWarning, match="No seed lies inside"):
        swirl().streamlines(5, 5)
    with pytest.warns(libsiac.ResultWarning, match="NaN"):
        (x,), u = libsiac.filter(np.ma.masked_equal(SINE, SINE[10, 2]), CIRCLE)
    assert np.isnan(u[42]) and not np.isnan(u[:20]).any()


def test_hints_are_logged(caplog):
    with caplog.at_level(logging.INFO, "libsiac"):
        libsiac.filter(SINE, CIRCLE)
    assert ["turn periodic[0] on" in message for message in caplog.messages] == [True]


def test_any_increasing_edges_are_accepted():
    edges = [np.linspace(0, 1, 9)**1.5, np.cumsum([-1, 0.3, 0.5, 0.2, 0.6, 0.4, 0.7])]
    (x, y), u = libsiac.filter(project(cubic, edges, [8, 6], 3), edges, samples_per_element=2)
    assert_allclose(np.r_[x[::2], y[::2]], np.concatenate(edges), atol=1e-15)
    assert_allclose(u, cubic(x[:, None], y), atol=1e-11)


def test_degree_15_is_the_highest():
    field = libsiac.Field(project(np.sin, CIRCLE, [16], 15), CIRCLE, periodic=True)
    assert field.degree == (15,) and field(1.0) == pytest.approx(np.sin(1), abs=1e-9)
    with pytest.raises(libsiac.InputError, match="up to 16"):
        libsiac.Field(np.ones((20, 17)), CIRCLE)


def test_threads_may_share_a_field():
    field, x = libsiac.Field(SINE, CIRCLE, threads=1), np.linspace(0, 6, 2000)
    quantities = ["value", "error", "gradient"] * 20
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda quantity: field(x, quantity=quantity), quantities))
    for quantity, result in zip(quantities, results):
        assert_array_equal(result, field(x, quantity=quantity))


def test_a_call_does_not_undo_what_another_thread_asks_for():
    """The other thread gets its turn at each instruction of ours, and waits before its own call."""
    def interleave(turn):
        field, asked, steps = libsiac.Field(SINE, CIRCLE, threads=1), [], itertools.count()
        call = field._dataset.call

        def switch(frame, event, _):
            frame.f_trace_opcodes = True
            if event == "opcode" and next(steps) == turn:
                field._dataset.call = lambda *arguments: asked.append(arguments)
                field(np.empty(0), quantity="error")
                field._dataset.call = call
            return switch if frame.f_code.co_name in ("__call__", "plan") else None

        sys.settrace(switch)
        try:
            field(1.0)
        finally:
            sys.settrace(None)
        return asked

    for turn in itertools.count():
        if not (asked := interleave(turn)):
            break
        assert asked[0][2]._obj.keep_error_estimate
    assert turn > 20


FORKING = """
import multiprocessing, numpy as np, libsiac
def total(scale):
    return libsiac.filter(np.full((40, 40, 2, 2), scale), [(0, 1)] * 2, basis="Gauss Nodes",
                          threads=3).values.mean()
before = total(1.0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(*np.round([before, *pool.map_async(total, [2.0, 3.0]).get(60), total(4.0)], 9))
"""


def test_forked_workers_filter_after_their_parent_has():
    assert run(sys.executable, "-c", FORKING, PYTHONPATH=MODULES) == "1.0 2.0 3.0 4.0\n"


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_suitable_array_is_read_in_place_and_left_alone(dtype):
    def peak(coefficients):
        tracemalloc.start()
        libsiac.filter(coefficients, BOX, samples_per_element=1)
        highest = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return highest / coefficients.nbytes

    scattered = np.ascontiguousarray(project(cubic, BOX, (60, 50), 3), dtype)
    suitable = np.ascontiguousarray(scattered.transpose(1, 0, 3, 2)).transpose(1, 0, 3, 2)
    suitable.flags.writeable = False
    assert peak(scattered) > 1 and peak(suitable) < 0.3
    assert_array_equal(suitable, scattered)


def test_a_field_keeps_what_it_borrows():
    field = libsiac.Field(project(np.square, [(0, 1)], [20000], 2), [(0, 1)], interfaces_x=[0.5])
    litter = [np.full(size, np.nan) for size in (60000, 20001, 1) for _ in range(4)]
    assert field(0.75) == pytest.approx(0.5625) and litter


LOOP = """
import ctypes, gc, sys, warnings
import numpy as np, libsiac
class Usage(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]
malloc = ctypes.CDLL(None).mallinfo2
malloc.restype = Usage
warnings.simplefilter("ignore")
gc.disable()
points = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [1, 0], [2, 0], [2, 1], [1, 1]])
cells = {"quad": np.arange(8).reshape(2, 4)}
kept = libsiac.Field.from_cells(points, cells, points, threads=1)
def used(rounds):
    for step in range(rounds):
        libsiac.filter(np.ones((3 + step % 7, 2)), [(0, 1)], threads=1)
        libsiac.Field.from_cells(points, cells, points, threads=1)(0.5, 0.5)
        kept.gradient(np.ones((1100 + step, 2)))  # NumPy keeps smaller arrays for reuse
        kept.assess(), kept.streamlines([[0.1, 0.1], [9, 9]])
        kept.streamlines(9, 9)
        try:
            libsiac.filter(np.ones((3, 2)), [(0, 1)], boundary="One Sided", method="SIAC")
        except libsiac.Error:
            pass
    # Python keeps some freed objects for reuse. A cycle would hold a field's memory until now.
    sys._clear_type_cache()
    assert gc.collect() == 0 or rounds < 100
    counts = malloc().counts
    return counts[4] + counts[7]  # in mapped and in ordinary blocks
before = used(50)
print((used(200) - before) / 200, *{name.split(".")[0] for name in sys.modules})
"""


def test_a_loop_does_not_grow_and_needs_numpy_alone():
    uncached = dict(PYTHONMALLOC="malloc", GLIBC_TUNABLES="glibc.malloc.tcache_count=0")
    growth, *modules = run(sys.executable, "-B", "-c", LOOP, PYTHONPATH=MODULES, **uncached).split()
    assert float(growth) < 16  # bytes a round; malloc's smallest block has 32
    at_start = run(sys.executable, "-c", "import numpy, sys; print(*sys.modules)").split()
    assert set(modules) - set(at_start) - sys.stdlib_module_names == {"libsiac"}
