"""Filters with the installed wheel, in a process whose own OpenMP and BLAS are at work."""
import ctypes
import multiprocessing
import platform
import re
import threading
import time
from pathlib import Path

import numpy as np

openmp, *_ = [ctypes.CDLL(name, ctypes.RTLD_GLOBAL)
              for name in ("libgomp.so.1", "libblas.so.3", "liblapack.so.3")]


def mapped_files():
    return set(re.findall(r" (/.*\.so.*)", Path("/proc/self/maps").read_text()))


def error_of_a_wave(threads):
    count = 200
    centres = (np.arange(count) + 0.5) * 2 * np.pi / count
    wave = np.sin(10 * (centres[:, None] + np.pi / count * np.sqrt(0.6) * np.array([-1, 0, 1])))
    (x, y), u = libsiac.filter(wave[:, None, :, None] * wave[None, :, None, :], periodic=True,
                               bounds=[(0, 2 * np.pi)] * 2, basis="Gauss Nodes", threads=threads)
    return np.abs(u - np.outer(np.sin(10 * x), np.sin(10 * y))).max()


before = mapped_files()
import libsiac  # noqa: E402

loaded = {Path(path) for path in mapped_files() - before
          if not re.search(r"\.cpython-|/libpthread\b", path)}  # Python's own, and glibc's
assert loaded == {Path(libsiac.__file__).resolve().parent / "libsiac.so.0"}, loaded

error = error_of_a_wave(1)
assert error < 2e-5, error

# Both threads of the process's own OpenMP team filter at once, each with a team of the library's.
errors = {}
work = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(
    lambda _: errors.update({threading.get_ident(): error_of_a_wave(5)}))
openmp.GOMP_parallel(work, None, 2, 0)
assert list(errors.values()) == [error, error], errors

# Other threads than the caller's did some of the work.
others = time.process_time() - time.thread_time()
for _ in range(5):
    error_of_a_wave(8)
assert time.process_time() - time.thread_time() > others + 1e-3

with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.map(error_of_a_wave, [3]) == [error]
libc = " ".join(platform.libc_ver())
print(f"The wheel works, with NumPy {np.__version__} and {libc}: the error is {error:.2e}.")
