"""Seeded changes to small files. VTK's own readers say whether each one did harm.

SIAC_TEST_ROUNDS=100 draws a hundred times as many.
"""
import os
import random
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger, vtkStringArray

from command_support import in_an_empty_folder, save  # noqa: F401
from fields import modal_image, uniform_edges
from siac_command import damage, indexes, stand_ins
from siac_command.encoding import hidden_fault
from siac_command.point_table import read_points
from siac_command.protocol import Failure

ROUNDS = int(os.environ.get("SIAC_TEST_ROUNDS", 1))
FORMS = ["legacy", "ascii", "binary", "binary zipped", "appended", "appended zipped", "raw"]
NAMES = ["u", "0.5-100", "p[1.5-100Hz]", "1,5", "2.0D+01", "***", "format='binary'", "offset='99'",
         "BigEndian", "compressor='z'", "header_type='UInt64'", "string", "METADATA_"]
COMMENTS = [b'<DataArray format="binary"> a-b', b"<DataArray format='ascii'>1.5-100 1,5",
            b'<AppendedData encoding="base64">_', b'<DataArray offset="99999"/>', b"</VTKFile>",
            b"x" * 2000]


def write(form, draw):
    """A file in that form, with names and texts that look like faults."""
    image = modal_image(dict(zip(draw.sample(NAMES, 3), [np.sin, np.cos, np.exp])),
                        uniform_edges([6]), 1)
    image.GetCellData().GetArray(0).SetComponentName(0, draw.choice(NAMES))
    notes = vtkStringArray()
    notes.SetName("notes")
    for text in draw.sample(NAMES, 3):
        notes.InsertNextValue(text)
    image.GetFieldData().AddArray(notes)
    if form == "legacy":
        save(image, "u.vtk", "Ascii")
        return Path("u.vtk")
    writer = vtkIOXML.vtkXMLImageDataWriter()
    writer.SetInputData(image)
    writer.SetFileName("u.vti")
    writer.SetDataMode({"ascii": 0, "binary": 1}.get(form.split()[0], 2))
    writer.SetEncodeAppendedData(form != "raw")
    writer.SetCompressorType(int("zipped" in form))
    writer.SetHeaderType(draw.choice([32, 64]))
    writer.Write()
    return Path("u.vti")


@pytest.fixture
def arrays_in(messages):
    """What VTK reads from a file, or None if it complains."""
    def read(path):
        reader = (vtkIOLegacy.vtkDataSetReader if path.suffix == ".vtk"
                  else vtkIOXML.vtkXMLImageDataReader)()
        reader.SetFileName(str(path))
        reader.Update()
        if messages.take():
            return None
        cells = reader.GetOutput().GetCellData()
        return [vtk_to_numpy(cells.GetArray(i)).tolist() for i in range(cells.GetNumberOfArrays())]

    if hidden_fault(write("appended", random.Random(0))) or read(Path("u.vti")) is None:
        read.forms = FORMS[:4]  # this ParaView reads appended data only through the command
    else:
        read.forms = FORMS
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    yield read
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_INFO)


def change_one(pattern, replacement, text, draw):
    found = list(re.finditer(pattern, text))
    if not found:
        return text
    chosen = draw.choice(found)
    return text[:chosen.start()] + chosen.expand(replacement) + text[chosen.end():]


def restyle(text, draw):
    """Changes that leave the data as they are."""
    head, mark, tail = text.partition(b"<AppendedData")
    for pattern, replacement in draw.sample([
            (rb"<(?:VTKFile|Piece|CellData|DataArray)", b"<!--%s-->\\g<0>" % draw.choice(COMMENTS)),
            (rb'(format|offset|type)="([^"]*)"', rb"\1 = '\2'"), (rb" format", rb"\n\tformat"),
            (rb"<CellData>", rb'<CellData><?note <DataArray format="binary">- ?>'),
            (rb"</DataArray>", rb"</DataArray >"), (rb"ASCII", rb"ascii"),
            (rb"vtk output", rb"band 0.5-100, <VTKFile 1,5")], 4):
        head = change_one(pattern, replacement, head, draw)
    return head.replace(b"\n", draw.choice([b"\n", b"\r\n"])) + mark + tail


def spoil(text, draw):
    """What writers, editors and copies do to the data."""
    start = re.search(rb"<CellData|CELL_DATA", text).end()
    if b"<AppendedData" in text:
        start = text.index(b"_", text.index(b"<AppendedData")) + 1
    head, data = text[:start], text[start:]
    number, letters = rb"(?<=\s)(-?\d)\.(\d+)(?=\s)", rb"(?<=[\w+/]{24})(?=[\w+/]{4})"
    if draw.random() < 0.2:
        return head + data[:draw.randrange(len(data))]
    if b'"raw"' in head:  # a new line within the last array cannot be seen
        cut = draw.randrange(int(re.findall(rb'offset="(\d+)', head)[-1]))
        return head + data[:cut] + b"\r" + data[cut:] if cut > 20 else text
    pattern, replacement = draw.choice(
        [(number, each) for each in (rb"\1,\2", rb"\1.\2-105", rb"\1.\2+105",
                                     rb"\1.\2D-03", b"***")]
        if re.search(rb'"ascii"|ASCII', text) else
        [(letters, each) for each in (b"\n", b"\r\n", b" ", b"-", b"\xe9")])
    return head + (re.sub(pattern, replacement, data) if draw.random() < 0.3
                   else change_one(pattern, replacement, data, draw))


def test_no_sound_file_is_refused(arrays_in):
    sound = 0
    for seed in range(140 * ROUNDS):
        draw = random.Random(seed)
        path = write(form := FORMS[seed % len(FORMS)], draw)
        expected = arrays_in(path)
        path.write_bytes(restyle(path.read_bytes(), draw))
        if form not in arrays_in.forms or (expected and arrays_in(path) == expected):
            sound += 1
            assert not damage.is_evident(str(path)), seed
    assert sound > 100 * ROUNDS


def test_no_file_that_vtk_misreads_is_accepted(arrays_in):
    """A file that is refused is not read, since VTK crashes or hangs on some."""
    passed = 0
    for seed in range(210 * ROUNDS):
        draw = random.Random(seed)
        path = write(arrays_in.forms[seed % len(arrays_in.forms)], draw)
        expected = arrays_in(path)
        path.write_bytes(spoil(path.read_bytes(), draw))
        if not (hidden_fault(str(path)) or damage.may_end_within_a_number(str(path))):
            passed += 1
            found = arrays_in(path)
            # A legacy file that is cut between two arrays is a sound file with fewer.
            assert found is None or found == expected[
                :len(found) if path.suffix == ".vtk" else None], seed
    assert passed > 10


def scramble(text, draw):
    for _ in range(draw.randint(1, 4)):
        place, other = draw.randrange(len(text) + 1), draw.randrange(len(text) + 1)
        inserted = draw.choice([
            b"", text[other:other + draw.randint(1, 40)], bytes([draw.randrange(256)]), b"9" * 5000,
            *(bytes([each]) for each in b'<>"\'=#,;\n\r\t\0\\ _'), b"&#0;", b"<!--", b"\\u0000"])
        text = text[:place] + inserted + text[place + draw.choice([0, 0, 1, 8, len(text)]):]
    return text


def check_everything(path):
    damage.is_evident(path), damage.may_end_within_a_number(path), indexes.index_of_piece(path)
    assert os.path.exists(stand_ins.readable(path, Path("copies")))
    with suppress(Failure):
        if path.endswith(".csv"):
            table = read_points(path)
            assert all(len(point) == 3 for point in table.points)
            assert list(map(len, table.other_cells)) == [len(table.other_names)] * len(table.points)
        elif path.endswith(indexes.SERIES_SUFFIXES):
            assert indexes.entries(path)


def test_any_bytes_get_an_answer_or_a_message():
    sound = [(path.name, path.read_bytes()) for form in FORMS
             for path in [write(form, random.Random(form))]] + [
        ("u.pvd", b'<?xml version="1.0" encoding="utf-8"?><VTKFile><Collection>'
         b'<DataSet timestep="1" file="a\\u.vti"/></Collection></VTKFile>'),
        ("u.vti.series", b'{"files": [{"name": "u.vti", "time": 1}, /* c */ {"name": "v"},]}'),
        ("p.csv", b'sep=;\nTitle\nname;x;y\n"a;b";0,5;1\n;;\n#2;#N/A;2\n'),
        ("p.csv", b"# x y\n1 2\n3\t4\n"), ("p.csv", b"1,2\n3,4\n")]
    for seed in range(1200 * ROUNDS):
        name, text = sound[seed % len(sound)]
        Path(name).write_bytes(scramble(text, random.Random(seed)))
        check_everything(name)
