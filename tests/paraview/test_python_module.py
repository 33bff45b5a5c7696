"""import siac: loading the plugin, and NumPy arrays in and out."""
import sys

import numpy as np
import pytest
from numpy.polynomial import legendre
from paraview import simple

from commands import MODULES, run
from fields import modal_image, open_sample, point_source, project, sample_field, uniform_edges
from support import BUILD, PLUGIN, ROOT, add_array, as_source

sys.path.insert(0, str(MODULES))
import siac  # noqa: E402


def unfiltered(data, name="u"):
    return siac.to_numpy(siac.SIACFilter(Input=data, KeepUnfiltered=1, SamplesPerElement=2),
                         name + "_unfiltered")


def test_three_lines_filter_a_polynomial_exactly():
    def exact(x, y):
        return x**2 * y - 3 * y**2 + x

    edges = uniform_edges([5, 7], [1, 2])
    coefficients = project(exact, edges, 2).reshape(7, 5, 9).transpose(1, 0, 2)
    data = siac.from_numpy(coefficients, bounds=[(0, 1), (0, 2)])
    (x, y), u = siac.to_numpy(siac.SIACFilter(Input=data))
    assert (x[-1], y[-1], u.shape) == (pytest.approx(1), pytest.approx(2), (21, 29))
    np.testing.assert_allclose(u, exact(x[:, None], y), atol=1e-12)


@pytest.mark.filterwarnings("error")
def test_every_index_means_what_the_manual_says(messages):
    coefficients = np.random.default_rng(1).normal(size=(2, 3, 4, 3, 2, 3, 4))
    data = siac.from_numpy(coefficients, [(0, 1)] * 3, vector=True, name="a 'b'")
    _, values = unfiltered(data, "a 'b'")
    messages.take()
    # Even samples lie on the lower corners of the elements.
    ends = [legendre.legvander(-1.0, degree)[0] for degree in (1, 2, 3)]
    np.testing.assert_allclose(values[:-1:2, :-1:2, :-1:2],
                               np.einsum("ijkcabd,a,b,d->ijkc", coefficients, *ends), atol=1e-12)


@pytest.mark.parametrize("space, dimension, modes, degree", [
    ("Tensor", 2, 16, 3), ("Total Degree", 2, 6, 2), ("Total Degree", 3, 20, 3),
    ("Serendipity", 2, 8, 2), ("Serendipity", 3, 20, 2), ("Serendipity", 2, 4, 1)])
def test_the_degree_follows_from_the_number_of_modes(space, dimension, modes, degree):
    data = siac.from_numpy(np.zeros((3,) * dimension + (modes,)), [(0, 1)] * dimension, space=space)
    info = siac.SIACInfo(Input=data)
    info.UpdatePipeline()
    table = info.GetClientSideObject().GetOutputDataObject(0)
    assert [table.GetValueByName(0, column).ToInt() for column in ("DegreeX", "Components")] == [
        degree, 1]


def listed_arrays(proxy):
    domain = proxy.SMProxy.GetProperty("Arrays").GetDomain("array_list")
    return [(domain.GetString(i), domain.GetFieldAssociation(i), domain.IsArrayPartial(i))
            for i in range(domain.GetNumberOfStrings())]


def two_blocks():
    """Of which one has arrays that the other lacks."""
    blocks = [modal_image({"u": np.sin}, [np.linspace(x, x + 1, 9)], 2) for x in (0, 1)]
    add_array(blocks[0].GetPointData(), "preview", np.zeros(9, np.float32))
    add_array(blocks[0].GetCellData(), "owner", np.zeros(8, np.int32))
    add_array(blocks[1].GetFieldData(), "time", np.zeros(1))
    return simple.GroupDatasets(Input=[*map(as_source, blocks)])


@pytest.mark.parametrize("make", [lambda: open_sample("fenicsx/q2/u.pvd"), two_blocks])
@pytest.mark.parametrize("name", ["SIACFilter", "SIACInfo", "SIACProbe"])
def test_arrays_are_listed_as_paraview_lists_them_but_without_their_ranges(name, make):
    source = make()
    source.UpdatePipeline()
    summary = source.SMProxy.GetOutputPort(0).GetDataInformation()
    source.SMProxy.GetOutputPort(0).InvalidateDataInformation()
    gathered = summary.GetMTime()
    ours = getattr(siac, name)(Input=source)
    if name != "SIACProbe":
        ours.Arrays = ["u"]
        ours.UpdatePipeline()
    assert summary.GetMTime() == gathered
    # This filter has ParaView's own domain.
    assert listed_arrays(ours) == listed_arrays(siac.SIACPlotOverLine(Input=source)) != []
    assert summary.GetMTime() > gathered


def test_nodal_periodic_data_gain_accuracy():
    edges = np.linspace(0, 2 * np.pi, 21)
    nodes = (edges[:-1, None] + edges[1:, None] + np.diff(edges)[:, None] * legendre.leggauss(3)[0])
    data = siac.from_numpy(np.sin(nodes / 2), [edges], basis="Gauss Nodes", periodic=True)
    (x,), u = siac.to_numpy(siac.SIACFilter(Input=data))
    assert np.abs(u - np.sin(x)).max() < 1e-5
    (x,), u = unfiltered(data)
    assert np.abs(u - np.sin(x)).max() > 1e-4


def test_edges_of_two_sizes_give_their_own_coordinates():
    edges = np.concatenate([np.linspace(0, 1, 5), np.linspace(1, 3, 5)[1:]])
    data = siac.from_numpy(project(np.square, [edges], 2), [edges])
    (x,), u = siac.to_numpy(siac.SIACFilter(Input=data))
    np.testing.assert_allclose(x[::4], edges)
    np.testing.assert_allclose(u, x**2, atol=1e-12)


def test_other_datasets_give_a_list_of_points():
    points = [[0.1, 0.2, 0], [0.7, 0.5, 0]]
    probe = siac.SIACProbe(Input=open_sample("fenicsx/q2/u.pvd"), Destination=point_source(points))
    coordinates, u = siac.to_numpy(probe)
    np.testing.assert_array_equal(np.transpose(coordinates), points)
    np.testing.assert_allclose(u, sample_field(points), atol=1e-4)


@pytest.mark.parametrize("shape, bounds, options, complaint", [
    ((4, 3), (0, 1), {}, "a pair for each axis"),
    ((4,), [(0, 1)], {}, "do not fit bounds"),
    ((4, 3), [(1, 0)], {}, "two increasing numbers"),
    ((4, 3), [(0, 1, 2)], {}, "5 edges"),
    ((4, 4, 6), [(0, 1)] * 2, {}, "No degree of the Tensor space has 6 modes"),
    ((4, 2, 3), [(0, 1)], {}, "vector=True"),
    ((4, 3), [(0, 1)], {"space": "Full"}, "not among"),
    ((4, 3), [(0, 1)], {"basis": "Chebyshev"}, "not among 'Legendre'"),
    ((3, 20), [(0, 1)], {}, "up to 16. .* element indices come first"),
    ((3, 3, 2, 20), [(0, 1)] * 2, {}, "up to 16"),
    ((2, 2), [np.ma.array([0, 1, 2], mask=[0, 1, 0])], {}, "3 edges"),
    *(((4, 3), [(0, 1)], {"name": name}, "cannot name") for name in ("", " ", "\0", None)),
    ((4, 3), [(0, 1)], {"periodic": [True, False]}, "periodic needs")])
def test_a_misshapen_array_is_refused(shape, bounds, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        siac.from_numpy(np.ones(shape), bounds, **options)


def test_complex_numbers_are_refused():
    with pytest.raises(ValueError, match="real and imaginary"):
        siac.from_numpy(np.ones((4, 3), dtype=complex), [(0, 1)])


def test_a_failed_filter_raises_with_its_message_every_time(messages):
    data = siac.from_numpy(np.ones((4, 3)), [(0, 1)])
    failing = siac.SIACFilter(Input=data, Arrays=["absent"])
    for _ in range(2):
        with pytest.raises(siac.Error, match="SIAC Filter gave no result: [A-Z].*'absent'"):
            siac.to_numpy(failing)
    assert "'absent'" in messages.take()
    with pytest.raises(siac.Error, match="SIAC Filter gave no result: [A-Z].*'absent'"):
        siac.to_numpy(simple.Calculator(Input=failing, Function="1"))
    messages.take()


@pytest.mark.parametrize("dtype", [np.float32, np.float64, int])
@pytest.mark.parametrize("wrap", [np.ma.array, list])
def test_masked_values_become_nan_and_spoil_only_their_surroundings(dtype, wrap, messages):
    coefficients = np.ma.array(np.tile([1, 0], (20, 1)), dtype=dtype)
    coefficients[10, 0] = 1000
    coefficients[10, 0] = np.ma.masked
    (x,), u = siac.to_numpy(siac.SIACFilter(Input=siac.from_numpy(wrap(coefficients), [(0, 20)])))
    assert "NaN" in messages.take()
    assert np.isnan(u[(x > 10) & (x < 11)]).all() and not np.isnan(u[abs(x - 10.5) > 5]).any()
    np.testing.assert_allclose(u[~np.isnan(u)], 1, atol=1e-6)
    assert coefficients.data[10, 0] == 1000


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape, dimension, modes, meant", [
    ((3, 10), 1, [0], "10 elements of degree 2"), ((4, 16, 16), 2, [0], "16 x 16 .* degree 1"),
    ((3, 3, 8, 8), 2, [0, 1], "8 x 8 elements of degree 2")])
def test_modes_that_seem_to_come_first_get_a_warning_whose_advice_works(shape, dimension, modes,
                                                                        meant):
    array, bounds = np.ones(shape), [(0, 1)] * dimension
    with pytest.warns(UserWarning, match=meant):
        siac.from_numpy(array, bounds)
    siac.from_numpy(np.moveaxis(array, modes, [mode - len(modes) for mode in modes]), bounds)
    siac.from_numpy(array, [np.linspace(0, 1, count + 1) for count in shape[:dimension]])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("shape", [(4, 4, 9), (9, 9, 16), (16, 16, 25), (8, 8, 8, 27), (1, 5)])
def test_a_small_mesh_of_high_degree_gets_no_warning(shape):
    siac.from_numpy(np.ones(shape), [(0, 1)] * (len(shape) - 1))


@pytest.mark.parametrize("argument, given, meant", [
    ("basis", "legendre", "Legendre"), ("basis", "gauss-nodes", "Gauss Nodes"),
    ("basis", "UNIT_LEGENDRE", "Unit Legendre"), ("space", "total-degree", "Total Degree")])
def test_the_commands_spellings_are_taken(argument, given, meant):
    data = siac.from_numpy(np.zeros((4, 3)), [(0, 1)], **{argument: given})
    assert siac.to_numpy(siac.SIACInfo(Input=data), argument.title()).values.tolist() == [meant]


def test_a_table_gives_its_columns(messages):
    info = siac.SIACInfo(Input=siac.from_numpy(np.tile([100.0, 1.0], (9, 1)), [(0, 1)], name="é"))
    coordinates, (row,) = siac.to_numpy(info)
    messages.take()
    assert (coordinates, row["Array"], row["Jump"]) == ((), "é", pytest.approx(2))
    with pytest.raises(ValueError, match="columns: 'Array'"):
        siac.to_numpy(info, "u")


def test_several_arrays_need_a_name():
    with pytest.raises(ValueError, match="'u', 'u_gradient'"):
        siac.to_numpy(simple.SIACFilter(Input=open_sample("modal/sine-1d.vti"), ComputeGradient=1))


def test_the_module_finds_the_plugin_of_its_build():
    assert siac.find_plugin() == PLUGIN.resolve()
    assert run(BUILD / "bin/siac", "--version") == f"siac {siac.__version__}\n"
    script = ("from paraview.simple import *; import siac; siac.load(globals()); "
              "print(SIACFilter.__name__, siac.DGSolver().Degree >= 0)")
    assert run("pvpython", "-c", script, PYTHONPATH=MODULES) == "SIACFilter True\n"


def test_the_sources_alone_say_that_they_lack_a_plugin():
    with pytest.raises(AssertionError, match="SIAC.so was not found"):
        run("pvpython", "-B", "-c", "import siac", PYTHONPATH=ROOT / "plugin/python",
            PV_PLUGIN_PATH="")


def test_the_sources_work_with_a_plugin_from_elsewhere():
    script = "import siac; print(siac.from_numpy([[1, 2]] * 3, [(0, 1)]).WholeExtent[1])"
    assert run("pvpython", "-B", "-c", script, PYTHONPATH=ROOT / "plugin/python",
               PV_PLUGIN_PATH=PLUGIN.parent) == "3\n"


@pytest.mark.parametrize("properties, options", [
    ({}, {}),
    (dict(Method="SIAC", Boundary="Cell Average", SamplesPerElement=3, OutputPrecision="Float32"),
     dict(method="SIAC", boundary="Cell Average", samples_per_element=3,
          output_precision="Float32")),
    (dict(InterfacesY=[1.0], KeepInRange=1), dict(interfaces_y=[1.0], keep_in_range=True)),
    (dict(Method="SIAC", KernelScale=0.75, SplineCount=3, SplineOrder=2),
     dict(method="SIAC", kernel_scale=0.75, spline_count=3, spline_order=2))])
def test_libsiac_gives_what_paraview_gives(properties, options):
    import libsiac
    coefficients = project(lambda x, y: np.sin(3 * x + y), uniform_edges([9, 12], [1, 2]), 2)
    arguments = coefficients.reshape(12, 9, 9).transpose(1, 0, 2), [(0, 1), (0, 2)]
    theirs = siac.to_numpy(siac.SIACFilter(Input=siac.from_numpy(*arguments), **properties))
    ours = libsiac.filter(*arguments, **options)
    np.testing.assert_array_equal(ours.values, theirs.values, strict=True)
    for our_axis, their_axis in zip(ours.coordinates, theirs.coordinates):
        np.testing.assert_allclose(our_axis, their_axis, atol=1e-14)
