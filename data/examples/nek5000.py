"""Reads Nek5000's field files in their own precision, for libsiac.Field.from_nodes().

It needs only NumPy. Run it to filter a file's velocity, and print the divergence before and after.
"""
import re
import sys
from typing import Any, Dict

import numpy as np


def read(path: str) -> Dict[str, Any]:
    """X and U, as tuples of arrays [e, k, j, i], and P and T, as far as the file has them."""
    with open(path, "rb") as file:
        header = file.read(132).decode().split()
        size, nx, ny, nz, count = map(int, header[1:6])
        order = "<" if np.fromfile(file, "<f4", 1)[0] == np.float32(6.54321) else ">"
        by_number = np.fromfile(file, order + "i4", count).argsort()  # as in every other file
        fields: Dict[str, Any] = {}
        for letter in re.findall("[XUPT]", header[11]):
            shape = count, (2 + (nz > 1) if letter in "XU" else 1), nz, ny, nx
            numbers = np.fromfile(file, f"{order}f{size}", int(np.prod(shape, dtype=np.int64)))
            parts = tuple(numbers.reshape(shape)[by_number].swapaxes(0, 1))
            fields[letter] = parts if len(parts) > 1 else parts[0]
    return fields


if __name__ == "__main__":
    import libsiac

    data = read(sys.argv[1])
    for method in "Unfiltered", "Adaptive":
        velocity = libsiac.Field.from_nodes(data["X"], data["U"], method=method)
        divergence = velocity(*data["X"], quantity="divergence")
        print(f"{method}: rms divergence {np.sqrt(np.mean(divergence**2)):.2e}")
