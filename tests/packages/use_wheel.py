"""Filters with the installed wheel, in a process that has its own OpenMP and BLAS."""
import ctypes
import re
from pathlib import Path

import numpy as np

for name in "libgomp.so.1", "libblas.so.3", "liblapack.so.3":
    ctypes.CDLL(name, ctypes.RTLD_GLOBAL)


def mapped_files():
    return set(re.findall(r" (/.*\.so.*)", Path("/proc/self/maps").read_text()))


before = mapped_files()
import libsiac  # noqa: E402

loaded = {Path(path) for path in mapped_files() - before if ".cpython-" not in path}
assert {path.parent for path in loaded} == {Path(libsiac.__file__).resolve().parent}, loaded

centres = (np.arange(20) + 0.5) * np.pi / 10
nodes = centres[:, None] + np.pi / 20 * np.sqrt(0.6) * np.array([-1, 0, 1])
(x,), u = libsiac.filter(np.sin(nodes), bounds=[(0, 2 * np.pi)], basis="Gauss Nodes",
                         periodic=True, threads=2)
error = np.abs(u - np.sin(x)).max()
assert error < 1e-5, error
print(f"The wheel works, with NumPy {np.__version__}: the error is {error:.2e}.")
