"""Runs a page's examples in order, in the current folder: pvpython examples.py PAGE.

Blocks fenced as python, sh, c or fortran are run. Those fenced as text, or indented, are not.
"""
import re
import subprocess
import sys
from pathlib import Path

RUN = ("python", "sh", "c", "fortran")
NOT_RUN = ("text", "cmake", "json", "math", "xml")
_FENCE = re.compile(r"^( *)```(\S*)\n(.*?)^\1```$", re.S | re.M)
_COMPILERS = {
    "c": ("example.c", "cc -std=c11"),
    "fortran": ("example.f90", "gfortran -std=f2018 $(pkg-config --variable=fortran_source siac)")}
_COMPILE = ("{1} -Wall -Wextra -Werror {0} -o example $(pkg-config --cflags --libs siac) -lm\n"
            "./example")


def blocks(page):
    """The language, the first line's number and the code of each."""
    text = Path(page).read_text(encoding="utf-8")
    return [(match[2], text.count("\n", 0, match.start(3)) + 1,
             re.sub(f"(?m)^{match[1]}", "", match[3])) for match in _FENCE.finditer(text)]


def run_examples(page):
    namespace = {}
    exec("from paraview.simple import *", namespace)
    for language, line, code in blocks(page):
        print(f"{page}:{line}", file=sys.__stdout__, flush=True)
        if language == "python":
            exec(compile("\n" * (line - 1) + code, page, "exec"), namespace)
        elif language in RUN:
            script = code
            if language in _COMPILERS:
                Path(_COMPILERS[language][0]).write_text(code)
                script = _COMPILE.format(*_COMPILERS[language])
            subprocess.run(["bash", "-euo", "pipefail", "-c", script], check=True)


if __name__ == "__main__":
    run_examples(sys.argv[1])
