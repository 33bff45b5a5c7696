"""tools/structure accepts a small sound project, and names each fault that is added to it."""
import subprocess
from pathlib import Path

import pytest

TOOL = Path(__file__).resolve().parents[2] / "tools/structure"
LOW, HIGH, PUBLIC = "libsiac/src/low/", "libsiac/src/high/", "libsiac/include/siac/api.h"
SOUND = {
    "tools/layers.txt": "# Order\nlibsiac/src/low\nlibsiac/src/high\n\n"
                        "plugin/module/support\nplugin/module\n",
    LOW + "a.h": "typedef struct handle handle;\ntypedef struct { struct { int i; } in; } pair;\n"
                 "typedef int (*visitor)(int a);\nenum { SHARED = 1 };\nint a(void);\n"
                 "/* typedef int word; */\nint siac_low(void);\n",
    LOW + "a.c": '#include "low/a.h"\nenum { LOCAL };\nint a(void) { return 1; }\n',
    HIGH + "body.h": '#include "low/a.h"\nstatic int width(void) { return LANES; }\n'
                     "static int siac_high(void) {\n  return siac_low();\n}\n",
    HIGH + "b.c": '#define LANES 2\n#include "high/body.h"\nenum { LOCAL };\n'
                  "typedef int word;\nint b(void) { return a(); }\n",
    HIGH + "c.c": '#define LANES 4\n#include "high/body.h"\nstruct handle { int i; };\n'
                  "int b(void);\nint c(void) { return b(); }\n",
    PUBLIC: "#define LIMIT 3\n\n/* @param[in] x,y [3].\n * @param[out] sums [1][3]. */\n"
            "SIAC_API int add(const int x[3], int y,\n  int* const* sums, siac_error* error);\n"
            "SIAC_API int copy(const int* x, int sums[3]);\n\nSIAC_API int none(void);\n",
    "plugin/module/support/Error.h": "",
    "plugin/module/vtkFilter.h": '#include "support/Error.h"\n',
}


def check(folder, added):
    for name in SOUND.keys() | added.keys():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(SOUND.get(name, "") + added.get(name, "") + "\n")
    for source in folder.rglob("*.c"):
        built = folder / "build/libsiac/CMakeFiles/siac_objects.dir" / source.relative_to(
            folder / "libsiac").with_suffix(".c.o")
        built.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run(["cc", "-c", "-Ilibsiac/src", source, "-o", built], cwd=folder, check=True)
    return subprocess.run([TOOL], cwd=folder, capture_output=True, text=True)


def test_a_sound_project_passes(tmp_path):
    result = check(tmp_path, {})
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


@pytest.mark.parametrize("name, text, kind, words", [
    (LOW + "d.h", '#include "high/body.h"', "layers", "includes high/body.h"),
    (LOW + "d.h", '#include "../high/body.h"', "layers", "later layer libsiac/src/high"),
    (LOW + "d.c", "int b(void); int d(void) { return b(); }", "layers", "uses b"),
    (LOW + "new/d.h", "", "layers", "low/new is not in"),
    ("plugin/module/support/Error.h", '#include "vtkFilter.h"', "plugin", "later layer"),
    (HIGH + "b.c", "int c(void); int d(void) { return c(); }", "rings", "high/c uses"),
    (HIGH + "c.c", "typedef double word;", "names", "word is"),
    (HIGH + "d.h", "typedef union { int i; } pair;", "names", "pair is"),
    (HIGH + "d.h", "typedef double pair[2];", "names", "pair is"),
    (HIGH + "d.h", "struct visitor { int i; };", "names", "visitor is"),
    (HIGH + "d.h", "enum { FIRST, SHARED };", "names", "SHARED is"),
    (HIGH + "d.h", "static inline int siac_low(void) { return 1; }", "names", "siac_low is"),
    (HIGH + "d.h", "const double*\nsiac_low(void);", "names", "siac_low is"),
    (PUBLIC, "__attribute__((cold)) int siac_low(void);", "names", "siac_low is"),
    (HIGH + "c.c", "#define LIMIT 4", "names", "LIMIT is"),
    (PUBLIC, "\n/* @param x No direction. */\nSIAC_API int f(int x);", "parameters", "f gives no"),
    (PUBLIC, "\n/* @param[out] x */\nSIAC_API int f(const int* x);", "parameters", "cannot write"),
    (PUBLIC, "\n/* @param[in] x */\nSIAC_API int f(void);", "parameters", "no parameter `x`"),
])
def test_a_fault_is_named(tmp_path, name, text, kind, words):
    result = check(tmp_path, {name: text})
    fault, = result.stdout.splitlines()
    assert result.returncode == 1 and fault.startswith(kind) and words in fault


def test_a_missing_build_is_no_success(tmp_path):
    check(tmp_path, {})
    result = subprocess.run([TOOL, "--build", "none"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1 and "no objects" in result.stderr
