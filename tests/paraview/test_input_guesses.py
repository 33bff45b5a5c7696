"""Files that do not say how to read them: the right reading is found, or named and can be set."""
import re

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkTable

from dg_files import (Cells, Field, array_names, assert_reads_as, assert_refused, blocks, box,
                      describe, equispaced, filtered, modal, structured, wave)
from support import add_array, as_source, output_of, point_array, points_of

NODES_IN_VTK_ORDER = {2: [0, 1, 3, 2], 3: [0, 1, 3, 2, 4, 5, 7, 6]}
BY_TOTAL_DEGREE = {(2, 2): [0, 1, 3, 4, 2, 6, 5, 7, 8], (3, 1): [0, 1, 2, 4, 3, 5, 6, 7]}


def reordered(field, basis, order):
    tuples, dimension = field.tuples(basis), field.dimension
    places = np.arange(tuples.shape[1])
    if "Last Axis" in order:
        places = places.reshape([field.degree + 1] * dimension).T.ravel()
    elif "Corners" in order:
        places = NODES_IN_VTK_ORDER[dimension]
    elif "Total" in order:
        places = BY_TOTAL_DEGREE[dimension, field.degree]
    return tuples[:, places]


def advice_in(text):
    """The settings that a warning or an error names first."""
    degree, basis, space, order = re.search(
        r"With Degree (\d+), Basis ([\w ]+), Space (Tensor|Total Degree|Serendipity)"
        r"(?:, TupleOrder ([\w ]+?))? the jumps", text).groups()
    return dict(Degree=int(degree), Basis=basis, Space=space, TupleOrder=order or "Auto")


@pytest.mark.parametrize("counts, degree, basis, order", [
    ((16, 14), 2, "Gauss Nodes", "Last Axis Fastest"),
    ((16, 14), 3, "Gauss Nodes", "Last Axis Fastest"),
    ((16, 14), 2, "Legendre", "Last Axis Fastest"),
    ((16, 14), 2, "Monomial", "By Total Degree"),
    ((16, 14), 1, "Lobatto Nodes", "VTK Corners"),
    ((20, 18, 16), 1, "Lobatto Nodes", "VTK Corners"),
    ((20, 18, 16), 1, "Legendre", "By Total Degree"),
    ((14, 12, 10), 2, "Lobatto Nodes", "Last Axis Fastest")])
def test_following_the_advice_gives_the_field(counts, degree, basis, order, messages):
    field = Field.projected(box(*counts), degree)
    data = structured(field.edges, {"u": reordered(field, basis, order)})
    filtered(data, SamplesPerElement=1)
    assert_reads_as(field, data, **advice_in(messages.take()))
    assert_reads_as(field, describe(data, Basis=basis, Order=order))


@pytest.mark.parametrize("degree, basis, order", [
    (2, "Legendre", "Components Then X"), (2, "Gauss Nodes", "Components Then Last Axis"),
    (2, "Legendre", "Components Then Total Degree"),
    (1, "Lobatto Nodes", "Components Then VTK Corners")])
def test_advice_on_interleaved_components_gives_the_vector(degree, basis, order, messages):
    edges = box(16, 14)
    fields = [Field.projected(edges, degree, u) for u in (wave, lambda x, y: wave(y, x) + 1)]
    tuples = np.stack([reordered(field, basis, order) for field in fields], 2).reshape(224, -1)
    data = structured(edges, {"u": tuples})
    filtered(data, Degree=degree, TupleOrder="Last Axis Fastest")
    vector = point_array(filtered(data, **advice_in(messages.take())), "u")
    for component, field in enumerate(fields):
        assert vector[:, component] == pytest.approx(point_array(filtered(modal(field)), "u"))


def test_an_order_without_meaning_is_refused(messages):
    assert_refused(modal(Field.projected(box(8, 6), 2)), messages, "TupleOrder VTK Corners",
                   TupleOrder="VTK Corners")


def test_jumps_as_large_as_the_field_are_reported_whatever_was_set(messages):
    noise = structured(box(12, 12), {"u": np.random.default_rng(1).normal(size=(144, 4))})
    filtered(noise)
    shown = messages.take()
    assert "as large as the field" in shown and "set Basis" in shown
    filtered(noise, Basis="Legendre")
    assert "as large as the field" in messages.take()


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_components_that_are_taken_for_modes_are_reported(degree, messages):
    edges = box(16, 16)
    right = np.stack([Field.projected(edges, degree, lambda x, y: wave(x + c, y - c)).tuples()
                      for c in range(degree + 1)], 1).reshape(256, *[degree + 1] * 3)
    for tuples in right, right.transpose(0, 3, 1, 2), right.transpose(0, 2, 1, 3):
        filtered(structured(edges, {"u": tuples.reshape(256, -1)}), Degree=degree, Basis="Legendre")
        assert ("misread" in messages.take()) == (tuples is not right)


def means(edges, shift=0.0):
    return Field.projected(edges, 0, lambda x, *rest: wave(x + shift, *rest)).tuples().ravel()


def assert_constants(output, edges, arrays):
    assert array_names(output) == list(arrays)
    for name, values in arrays.items():
        expected = filtered(structured(edges, {name: values}), Degree=0)
        assert np.array_equal(point_array(output, name), point_array(expected, name))


@pytest.mark.parametrize("counts", [(32,), (32, 28)])
@pytest.mark.parametrize("empty_components", [False, True])
def test_a_vector_beside_a_scalar_is_of_degree_0(counts, empty_components):
    edges = box(*counts)
    velocity = np.stack([means(edges, shift) for shift in (0, 0.4, 0.9)], 1)
    velocity[:, 1:] *= not empty_components
    arrays = {"density": 2 + means(edges), "velocity": velocity}
    assert_constants(filtered(structured(edges, arrays)), edges, arrays)


@pytest.mark.parametrize("first", [0, 1])
def test_numbered_species_stay_apart(first):
    edges = box(32)
    arrays = {"rho": 2 + means(edges),
              **{f"Y_{first + i}": 0.3 + 0.1 * means(edges, 0.5 * i) for i in range(3)}}
    assert_constants(filtered(structured(edges, arrays)), edges, arrays)


def test_a_long_tuple_of_constants_is_read_with_a_warning(messages):
    edges = box(32, 28)
    arrays = {"state": np.stack([means(edges, 0.37 * i) + i for i in range(4)], 1)}
    output = filtered(structured(edges, arrays))
    assert "4 components of Degree 0" in messages.take()
    assert_constants(output, edges, arrays)


def test_noisy_or_absent_high_modes_are_still_modes():
    field = Field.projected(box(64), 2)
    for size in (0, 0.05):
        tuples = field.tuples().copy()
        tuples[:, 1:] = size * np.random.default_rng(2).normal(size=(64, 2))
        assert point_array(filtered(structured(field.edges, {"u": tuples})), "u").ndim == 1


@pytest.mark.parametrize("settings", [{}, {"Degree": 2}, {"Arrays": ["u"]}])
def test_modes_numbered_from_one_are_joined_and_that_is_said(settings, capfd):
    field = Field.projected(box(32), 2)
    arrays = {f"u_{mode + 1}": values for mode, values in enumerate(field.tuples().T)}
    assert_reads_as(field, structured(field.edges, arrays), **settings)
    assert "Took 'u_1' to 'u_3' for the modes of one field" in capfd.readouterr().err


def test_every_array_that_is_left_out_is_named(capfd):
    field = Field.projected(box(8, 6), 2)
    halves = [structured(part.edges, {"u": part.tuples(), "rank": np.zeros(24)})
              for part in (field.part((0, 4)), field.part((4, 8)))]
    add_array(halves[0].GetCellData(), "rare", np.zeros(24))
    for half in halves:
        add_array(half.GetPointData(), "preview", np.zeros(35))
    assert array_names(filtered(blocks(*halves))) == ["u"]
    assert sorted(re.findall(r"Left out '(\w+)'", capfd.readouterr().err)) == [
        "preview", "rank", "rare"]


@pytest.mark.parametrize("at_points", [False, True])
def test_a_rim_of_ghosts_is_no_part_of_the_domain(at_points):
    field = Field.projected(box(12, 10), 1)
    inner = np.zeros((10, 12), bool)
    inner[1:-2, 2:-1] = True
    data = structured(field.edges, {"u": np.where(inner.reshape(-1, 1), field.tuples(), 1000),
                                    "vtkGhostType": (~inner).ravel().astype(np.uint8)}, at_points)
    part = field.part((2, 11), (1, 8))
    assert assert_reads_as(part, data).GetBounds() == pytest.approx(modal(part).GetBounds())


def test_ghosts_that_copy_nothing_are_a_hole(messages):
    for ghosts, cause in [(np.arange(24) == 9, "holes"), (np.ones(24), "only ghosts")]:
        data = modal(Field.projected(box(6, 4), 1))
        add_array(data.GetCellData(), "vtkGhostType", ghosts.astype(np.uint8))
        assert_refused(data, messages, cause)


@pytest.mark.parametrize("other, hinted", [(lambda x: np.cos(4 * np.pi * x), True),
                                           (lambda x: 25 - 9 * x * x, False)])
def test_periodicity_is_suggested_only_if_every_array_bears_it(other, hinted, capfd, messages):
    edges = [np.linspace(0, 1, 25)]
    data = structured(edges, {name: Field.projected(edges, 2, u).tuples() for name, u in [
        ("u", lambda x: np.sin(2 * np.pi * x)), ("v", other)]})
    filtered(data)
    assert ("look periodic" in capfd.readouterr().err) == hinted
    filtered(data, PeriodicX=1)
    assert (messages.take() == "") == hinted


def test_a_table_is_not_sent_to_merge_blocks(messages):
    table = vtkTable()
    add_array(table.GetRowData(), "u", np.arange(5.0))
    filtered(table)
    shown = messages.take()
    assert "is a table" in shown and "Merge Blocks" not in shown


def test_the_filters_own_output_is_recognised(messages, tmp_path):
    field = Field.projected(box(8, 6), 2)
    smooth = simple.SIACFilter(Input=as_source(Cells.of(field, equispaced(3)).grid()))
    simple.SaveData(str(tmp_path / "smooth.vti"), smooth, DataMode="Binary")
    assert len(points_of(filtered(simple.OpenDataFile(str(tmp_path / "smooth.vti"))))) > 0
    assert "own output" in messages.take()
    vector = structured(field.edges, {"u": np.hstack([field.tuples()] * 2)})
    output_of(simple.SIACStreamTracer(Input=simple.SIACFilter(Input=as_source(vector), Degree=2)))
    shown = messages.take()
    assert "Take the solver's data as the input" in shown and "Degree" not in shown
