"""SIAC Info's outputs."""
from paraview import simple

from any_cells import cell_grid, lagrange_cell, node_positions, wave
from command_support import in_an_empty_folder, reopen, save, siac  # noqa: F401
from fields import open_sample


def column_of(info, port, name):
    info.UpdatePipeline()
    column = info.GetClientSideObject().GetOutputDataObject(port).GetColumnByName(name)
    return [column.GetValue(row) for row in range(column.GetNumberOfValues())]


def test_the_summary_is_what_the_command_says():
    cell_type, nodes = lagrange_cell("Triangle", 2)
    x = node_positions("Triangle", nodes, 8, jiggle=0.2)
    save(cell_grid(cell_type, x, u=wave(x)), "u.vtu")
    lines = column_of(simple.SIACInfo(Input=reopen("u.vtu")), 2, "Summary")
    assert lines[:3] == ["mesh: 128 elements, not Cartesian", "  x from 0 to 1", "  y from 0 to 1"]
    assert lines[3].startswith("array 'u': scalar, degree 2,")
    assert siac("info", "u.vtu").startswith("\n".join([*lines, "output: .vtu"]))


def test_the_report_has_a_row_for_each_column_of_the_table():
    info = simple.SIACInfo(Input=open_sample("dealii/patches-q2.vtu"))
    rows = dict(zip(column_of(info, 1, " Property"), column_of(info, 1, "velocity")))
    assert list(rows)[:4] == ["Components", "DegreeX", "DegreeY", "Basis"]
    assert (rows["Components"], rows["Elements"]) == ("3", "20, 16")
