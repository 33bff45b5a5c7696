"""What the bindings repeat from the C headers is what the headers say."""
import ctypes
import re

import pytest

from libsiac import _library, _messages, _structs
from programs import ROOT

HEADERS = "".join(path.read_text() for path in sorted(ROOT.glob("libsiac/include/siac/*.h")))
SCALARS = {"void": None, "char": ctypes.c_char, "int": ctypes.c_int, "int64_t": ctypes.c_int64,
           "size_t": ctypes.c_size_t, "double": ctypes.c_double}
ENUMERATIONS = {"status": "STATUSES", "severity": "SEVERITIES", "type": "TYPES",
                "centring": "CENTRINGS", "method": "METHODS", "boundary": "BOUNDARIES",
                "direction": "DIRECTIONS", "integrator": "INTEGRATORS", "line_end": "LINE_ENDS",
                "mesh_kind": "MESH_KINDS"}


def code_of(headers):
    return " ".join(re.sub(r"/\*.*?\*/|^#[^\n]*", " ", headers, flags=re.S | re.M).split())


def parse(declaration, code):
    """The name and the ctypes type."""
    kind, name, lengths = re.fullmatch(r" ?(.*?) (\w+)((?:\[\d*\])*) ?", declaration).groups()
    if kind == "const char*":
        result = ctypes.c_char_p
    elif "*" in kind or f"(*{kind})" in code:
        result = ctypes.c_void_p
    else:
        result = ctypes.c_int if f"typedef enum {kind} " in code else SCALARS[kind]
    for length in reversed(re.findall(r"\d+", lengths)):
        result *= int(length)
    return name, result


def constants(enumeration, code):
    body = re.search(f"typedef enum siac_{enumeration} {{(.*?)}}", code)[1]
    return {name: int(value) for name, value in re.findall(r"(\w+) = (\d+)", body)}


def drift(headers):
    """For each declaration that differs, what the headers have."""
    code, found = code_of(headers), {}
    for name, struct in vars(_structs).items():
        if name.startswith("siac_"):
            body = re.search(f"typedef struct {name} {{(.*?)}}", code)[1]
            fields = [parse(field, code) for field in body.split(";")[:-1]]
            if fields != struct._fields_:
                found[name] = [field for field in fields if field not in struct._fields_]
    for name, declared in _library.PROTOTYPES.items():
        start, parameters = re.search(rf"SIAC_API ([^(;]* {name})\((.*?)\);", code).groups()
        decayed = re.sub(r" (\w+)\[\d*\]", r"* \1", parameters)
        each = [start, *decayed.split(",")[parameters == "void":]]
        if (types := tuple(parse(part, code)[1] for part in each)) != declared:
            found[name] = types
    for enumeration, table in ENUMERATIONS.items():
        ours = {value: "_" + name.upper().replace(" ", "_")
                for value, name in enumerate(getattr(_structs, table)) if name}
        theirs = constants(enumeration, code)
        if len(ours) != len(theirs) or not all(
                name.endswith(ours.get(value, "?")) for name, value in theirs.items()):
            found[table] = theirs
    return found


def test_python_declares_what_the_headers_do():
    assert drift(HEADERS) == {}, "Bring _structs.py and _library.py in libsiac/python up to date."


@pytest.mark.parametrize("old, new, culprit", [
    ("} siac_seeds;", "int more; } siac_seeds;", "siac_seeds"),
    ("int spline_order;", "int64_t spline_order;", "siac_plan_options"),
    ("double spacing[3];", "double spacing[3][1];", "siac_block"),
    ("double maximum_time;\n  double maximum_length;",
     "double maximum_length; double maximum_time;", "siac_streamline_options"),
    ("lines, int64_t line,", "lines, int line,", "siac_streamlines_end"),
    ("SIAC_METHOD_COMPACT = 2,", "SIAC_METHOD_COMPACT = 2, SIAC_METHOD_NEW = 4,", "METHODS"),
    ("SIAC_END_STEPS = 5", "SIAC_END_STEPS = 6", "LINE_ENDS")])
def test_a_changed_header_is_noticed(old, new, culprit):
    assert set(drift(HEADERS.replace(old, new))) - set(drift(HEADERS)) == {culprit}


def test_fortran_has_the_constants_and_the_error_of_the_headers():
    code, module = code_of(HEADERS), (ROOT / "libsiac/fortran/siac.f90").read_text()
    declared = {name: int(value) for name, value in re.findall(r":: (SIAC_\w+) = (\d+)", module)}
    assert declared == {**constants("status", code), **constants("basis", code)}
    assert f"message({_structs.siac_error.message.size})" in module


def test_terms_become_keywords():
    text = b"Set `type`, `interfaces[1]` and `periodic[0]`, and filter before `merging points`."
    assert _messages.in_python_terms(text) == (
        "Set output_precision, interfaces_y and periodic[0], and filter before merging points.")
