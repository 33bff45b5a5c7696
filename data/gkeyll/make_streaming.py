#!/usr/bin/python3
"""Writes streaming-f_N.gkyl beside this script, or in the folder given.

They hold free streaming in phase space, projected on Gkeyll's serendipity basis of degree 1.
"""
import struct
import sys
from pathlib import Path
from typing import Any, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CELLS = (16, 20)
LOWER = (0.0, -4.0)
UPPER = (2 * np.pi, 4.0)
TIMES = (0.0, 0.75, 1.5)


def exact(x: Array, v: Array, time: float) -> Array:
    return np.asarray((1 + 0.5 * np.cos(x - v * time)) * np.exp(-v**2 / 2))


def message_pack(value: str | float) -> bytes:
    if isinstance(value, str):
        return struct.pack(">BB", 0xD9, len(value.encode())) + value.encode()
    return struct.pack(">Bi", 0xD2, value) if isinstance(value, int) else struct.pack(
        ">Bd", 0xCB, value)


def write_gkyl(path: Path, values: Array, lower: Sequence[float], upper: Sequence[float],
               metadata: Mapping[str, str | float]) -> None:
    """The last index of the values runs within a cell."""
    packed = struct.pack(">BH", 0xDE, len(metadata)) if metadata else b""
    packed += b"".join(message_pack(key) + message_pack(value) for key, value in metadata.items())
    *cells, per_cell = values.shape
    preamble = b"gkyl0" + struct.pack("<3Q", 1, 1, len(packed)) + packed
    grid = struct.pack(f"<{2 + len(cells)}Q{2 * len(cells)}d2Q", 2, len(cells), *cells, *lower,
                       *upper, 8 * per_cell, values.size // per_cell)
    path.write_bytes(preamble + grid + values.astype("<f8").tobytes())


def project(time: float) -> Array:
    legendre: Any = np.polynomial.legendre  # NumPy 1 has no types for it
    nodes, weights = legendre.leggauss(8)
    x, v = (low + (high - low) / count * (np.arange(count)[:, None] + (nodes + 1) / 2)
            for count, low, high in zip(CELLS, LOWER, UPPER))
    basis = np.array([np.sqrt(0.5) * weights, np.sqrt(1.5) * weights * nodes])
    samples = exact(x[:, :, None, None], v[None, None], time)
    return np.reshape(np.einsum("iajb,ma,nb->ijnm", samples, basis, basis), (*CELLS, 4))


def main(folder: Path) -> None:
    for frame, time in enumerate(TIMES):
        write_gkyl(folder / f"streaming-f_{frame}.gkyl", project(time), LOWER, UPPER,
                   {"time": time, "frame": frame, "polyOrder": 1, "basisType": "serendipity"})


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
