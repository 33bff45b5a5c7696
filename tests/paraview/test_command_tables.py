"""`siac probe`, and results as .csv."""
import csv
from pathlib import Path

import numpy as np
import pytest
from paraview import simple

from command_support import (SAMPLE, in_an_empty_folder, reopen, save, save_index,  # noqa: F401
                             save_step, siac)
from dg_files import Field, box, modal
from fields import modal_image, sample_field, uniform_edges
from siac_command.point_table import read_points
from siac_command.protocol import Failure
from support import DATA, output_of, point_array, points_of

LINE = "--from", 0, 0.1, "--to", 1, 0.7


def table(name):
    return np.genfromtxt(name, delimiter=",", names=True, ndmin=1)


def coordinates(rows):
    return np.transpose([rows[axis] for axis in "xyz"])


def rotated():
    image = modal(Field.projected(box(5, 4), 2))
    image.SetDirectionMatrix(0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1)
    image.SetOrigin(1, 2, 3)
    return image


def of_two_sizes():
    edges = [np.r_[np.linspace(0, 0.5, 9)[:-1], np.linspace(0.5, 1, 7)], np.linspace(0, 1, 8)]
    return modal(Field.projected(edges, 2), rectilinear=True)


@pytest.mark.parametrize("make, name", [(rotated, "u.vti"), (of_two_sizes, "u.vtr")])
def test_a_table_holds_the_filters_result_to_the_bit(make, name):
    save(make(), name)
    siac("filter", name, "-o", "u.csv", "--gradient")
    rows = table("u.csv")
    result = output_of(simple.SIACFilter(Input=reopen(name), ComputeGradient=1))
    assert rows.dtype.names == ("x", "y", "z", "u", "u_gradient_0", "u_gradient_1", "u_gradient_2")
    assert coordinates(rows) == pytest.approx(points_of(result), abs=1e-14)
    assert np.array_equal(rows["u"], point_array(result, "u"))
    assert np.array_equal(rows["u_gradient_1"], point_array(result, "u_gradient")[:, 1])


def test_a_line_has_the_exact_solution_and_its_distances():
    siac("probe", SAMPLE, "-o", "u.csv", *LINE)
    rows = table("u.csv")
    assert coordinates(rows) == pytest.approx(np.linspace([0, 0.1, 0], [1, 0.7, 0], 1001))
    assert rows["arc_length"] == pytest.approx(np.hypot(rows["x"], rows["y"] - 0.1))
    assert rows["u"] == pytest.approx(sample_field(coordinates(rows)), abs=2e-4)


def test_a_series_gets_times_and_points_outside_get_nan():
    for level in 1, 2:
        save_step(f"{level}.vti", level)
    save_index("u.pvd", (0.5, "1.vti"), (0.75, "2.vti"))
    words = "probe", "u.pvd", "-o", "u.csv", "--from", "-5e-1", "--to", 1, "--count", 4
    assert "outside the mesh" in siac(*words, "--strict", status=1) and not Path("u.csv").exists()
    assert siac(*words).count("outside the mesh") == 1
    rows = table("u.csv")
    assert list(rows["time"]) == [0.5] * 4 + [0.75] * 4 and rows["arc_length"][4] == 0
    assert rows["u"] == pytest.approx([np.nan, 1, 1.5, 2, np.nan, 2, 2.5, 3], nan_ok=True)
    save_step("2.vti", 2, array="v")
    assert "--array" in siac("filter", "u.pvd", "-o", "v.csv", status=1)


@pytest.mark.parametrize("text", ["0.2 0.3\n\n# a note\n0.9\t0.1\n", "0.2, 0.3, 0\r\n.9,.1,0",
                                  '\ufeff"name","Y","X"\nfirst one,0.3,0.2\nb,0.1,0.9\n'])
def test_points_come_from_text(text):
    Path("points.csv").write_text(text)
    siac("probe", SAMPLE, "-o", "u.csv", "--points", "points.csv")
    rows = table("u.csv")
    assert coordinates(rows).tolist() == [[0.2, 0.3, 0], [0.9, 0.1, 0]]
    assert rows["u"] == pytest.approx(sample_field(coordinates(rows)), abs=1e-4)


SHEET = "name,x,y\nMüller,0.25,-1.5\nb,1234.5,2\n"
GERMAN = SHEET.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize("content", [
    *(SHEET.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32",
                                              "cp1252")),
    *(SHEET.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",\n", " \n")),
    *(SHEET.replace(",", separator) for separator in (";", "\t", "|", " , ", "   ")),
    GERMAN, GERMAN.replace(";", "\t"), GERMAN.replace(";", " "), "sep=;\n" + GERMAN,
    '"sep=:"\r\n' + SHEET.replace(",", ":"), SHEET + ",,\n,,\n\x1a", SHEET.rstrip(),
    "Gauges in the x y plane; run 3,,\n,,\n" + SHEET, "Gauges along x\n" + SHEET.replace(",", " "),
    SHEET.replace("x,y", "X [m],Y (m)"), SHEET.replace("x,y", '"Points:0","Points:1"'),
    SHEET.replace("name", "#"), SHEET.replace("-1.5", "\N{MINUS SIGN}0.15D+1\N{NO-BREAK SPACE}"),
    SHEET.replace("b,", '"b, the ""second""\none",'), SHEET.replace("b,", "#b,"),
    SHEET.replace("b,", "# a, b, c\nb,"), '"0,25" ,"-1,5"\n"1234,5","2"\n',
    "# y x\n-1.5 0.25\n#0 0\n2 1234.5\n", "# x is in metres\n0.25 -1.5\n1234.5,2\n",
    "Gauges\n0,25;-1,5\n1234,5;2\n"])
def test_each_way_to_save_a_table_gives_the_same_points(content):
    Path("p").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert read_points("p").points == [[0.25, -1.5, 0], [1234.5, 2, 0]]


@pytest.mark.parametrize("content, cause, mended", [
    ("x,y\nm,m\n1,2\n", "Line 2 of 'p' has 'm' for x", "x,y\n,\n1,2\n"),
    ("x;y\n1.234,5;2\n", "Line 2 of 'p' has '1.234,5' for x", "x;y\n1234,5;2\n"),
    ('x,y\n"1,234",2\n', "decimals or thousands", "x,y\n1.234,2\n"),
    ("x;y\n1.234;0,5\n", "while another number is '1.234'", "x;y\n1234;0.5\n"),
    ("x,y\n0,25,0,5\n", "Line 2 of 'p' has 4 cells in place of 2", 'x,y\n"0,25","0,5"\n'),
    ('x,y,a\n1,2,"b\n3,4,c\n', "Line 2 of 'p' has a quotation", 'x,y,a\n1,2,"b"\n3,4,c\n'),
    ("lon,lat\n1,2\n", "Line 1 of 'p' has 'lon'", "x,y\n1,2\n"),
    ("A,1,2\nB,3,4\n", "names the columns", "name,x,y\nA,1,2\nB,3,4\n"),
    ("1,2,3,4\n", "has 4 columns", "id,x,y,z\n1,2,3,4\n"),
    (",1,2\n", "has an empty column", ",x,y\n,1,2\n"),
    ("PK\3\4", "Save the sheet as CSV", "1,2"), ("abc\0", "neither text nor a mesh", "1,2")])
def test_a_doubtful_table_gets_its_own_cause_and_the_remedy_works(content, cause, mended):
    Path("p").write_text(content)
    with pytest.raises(Failure, match=cause):
        read_points("p")
    Path("p").write_text(mended)
    assert np.isfinite(read_points("p").points[-1]).all()


def cells_of(name):
    with open(name, newline="", encoding="cp1252") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("ranks", [1, 2])
def test_each_row_comes_out_with_its_other_columns(ranks):
    for level in 1, 2:
        save_step(f"{level}.vti", level)
    Path("gauges").write_text(
        "name;x;u\n#1;0,25;-1,5\n#N/A;#N/A;#N/A\n;;\n=Müller;0,5\nfar;7;a,b\n", encoding="cp1252")
    log = siac("probe", "[12].vti", "-o", "out.csv", "--points", "gauges", ranks=ranks)
    assert "lacks a coordinate on line 3." in log and "'u (2)'" in log
    header, *rows = cells_of("out.csv")
    assert header == ["time", "x", "y", "z", "u", "name", "u (2)"]
    assert [row[5:] for row in rows] == [
        ["#1", "-1,5"], ["#N/A", "#N/A"], ["", ""], ["'=Müller", ""], ["far", "a,b"]] * 2
    x, u = np.array([row[1:5:3] for row in rows], float).T
    assert x == pytest.approx([0.25, np.nan, np.nan, 0.5, 7] * 2, nan_ok=True)
    assert u == pytest.approx(np.where(x < 1, x + np.repeat([1, 2], 5), np.nan), nan_ok=True)


def test_no_two_columns_have_one_name():
    save(modal_image({"x": lambda x: 2 * x, "v": lambda x: [x, x], "v_0": lambda x: 3 * x},
                     uniform_edges([8]), 1), "u.vti")
    siac("filter", "u.vti", "-o", "U.CSV")
    header, *rows = cells_of("U.CSV")
    assert header == ["x", "y", "z", "x (2)", "v_0", "v_1", "v_2", "v_0 (2)"]
    assert np.array(rows[-1], float) == pytest.approx([1, 0, 0, 2, 1, 1, 0, 3])


def test_points_come_from_a_mesh_and_ranks_share_the_work():
    mesh = DATA / "fenicsx/q1-two-ranks/u.pvd"
    for ranks in 1, 2:
        siac("probe", SAMPLE, "-o", f"{ranks}.csv", "--points", mesh, ranks=ranks)
    rows = table("1.csv")
    assert len(rows) == output_of(reopen(mesh)).GetNumberOfPoints()
    assert rows["u"] == pytest.approx(sample_field(coordinates(rows)), abs=5e-4)
    assert np.array(table("2.csv").tolist()) == pytest.approx(np.array(rows.tolist()), abs=1e-13)


def test_names_stay_text():
    save(modal_image({'=a,"b"': lambda x: x}, uniform_edges([8]), 1), "u.vtk")
    siac("filter", "u.vtk", "-o", "u.csv")
    with open("u.csv") as file:
        assert next(csv.reader(file)) == ["x", "y", "z", "'=a,\"b\""]


@pytest.mark.parametrize("words, listed, status, text", [
    ([], "", 2, "either a line"),
    ([*LINE, "--points", "p.csv"], "", 2, "either a line"),
    (["--from", 0, "--to", 1, 1], "", 2, "the same one to three"),
    (["--from", "nan", "--to", 1], "", 2, "finite"),
    ([*LINE, "--count", 10**8], "", 2, "at most"),
    ([*LINE, "-o", "u.vti"], "", 2, ".csv"),
    (["--from", 0, 0, 1, "--to", 1, 1, 1], "", 1, "None of the points"),
    (["--points", "missing.csv"], "", 1, "No file"),
    (["--points", "p.csv"], "x,y\n", 1, "holds no points"),
    (["--points", "p.csv"], "0 0\n0.1\n", 1, "Line 2"),
    (["--points", "p.csv"], "0 0 0 0\n", 1, "Line 1"),
    (["--points", "p.csv"], "x\ninf\n", 1, "Line 2"),
    (["--points", "p.csv", "-o", "p.csv", "--overwrite"], "0 0\n", 3, "is an input")])
def test_a_wrong_request_is_explained(words, listed, status, text):
    Path("p.csv").write_text(listed)
    assert text in siac("probe", SAMPLE, "-o", "u.csv", *words, status=status)
    assert [path.name for path in Path().iterdir()] == ["p.csv"]
    assert Path("p.csv").read_text() == listed


def test_a_table_as_input_is_told_how_to_become_dg_data():
    Path("modes.csv").write_text("a,b\n" + "".join(f"{i + 0.5},0.5\n" for i in range(8)))
    assert "siac.from_numpy" in siac("filter", "modes.csv", "-o", "u.vti", status=1)
    from siac import from_numpy
    modes = from_numpy(np.loadtxt("modes.csv", delimiter=",", skiprows=1), [(0, 8)])
    simple.SaveData("modes.vtr", modes, DataMode="Binary")
    siac("filter", "modes.vtr", "-o", "u.csv")
    assert table("u.csv")["u"] == pytest.approx(table("u.csv")["x"])
