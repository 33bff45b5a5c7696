"""Comparing what the ranks saved with the result of one process."""
import numpy as np


def assert_close(actual, expected, name):
    assert actual.shape == expected.shape, name
    scale = max(np.abs(expected).max(), 1)
    assert np.abs(actual.astype(float) - expected).max() <= 1e-13 * scale, name


def window(extent, within):
    """Index of an extent's points in an array [z, y, x] of a larger one's."""
    return tuple(slice(extent[low] - within[low], extent[low + 1] - within[low] + 1)
                 for low in (4, 2, 0))


def shape_of(extent):
    return tuple(extent[low + 1] - extent[low] + 1 for low in (4, 2, 0))


def assert_parts_match(parts, whole, ghosts=()):
    """Each part must have the whole's values at its points."""
    names = set(whole) - {"extent", "bounds"}
    for part in filter(None, parts):
        assert set(part) == set(whole) | set(ghosts)
        for name in names:
            values = whole[name].reshape(*shape_of(whole["extent"]), -1)
            assert_close(part[name].reshape(*shape_of(part["extent"]), -1),
                         values[window(part["extent"], whole["extent"])], name)


def assert_parts_tile(parts, extent):
    """Each cell of the extent must be in one part, and the parts hold nothing else."""
    def cells(of):
        return [of[at] - int(at % 2 == 1 and extent[at] > extent[at - 1]) for at in range(6)]

    counts = np.zeros(shape_of(cells(extent)), int)
    for part in filter(None, parts):
        counted = counts[window(cells(part["extent"]), extent)]
        assert counted.shape == shape_of(cells(part["extent"])) and counted.size > 0
        counted += 1
    assert (counts == 1).all()


def assert_same_field(parts, whole):
    assert_parts_match(parts, whole)
    assert_parts_tile(parts, whole["extent"])
    bounds = np.array([part["bounds"] for part in parts if part])
    assert_close(np.c_[bounds[:, ::2].min(0), bounds[:, 1::2].max(0)].ravel(), whole["bounds"], "")


def assert_same_probe(parts, whole):
    """Every point must be on some rank, and have the same values wherever it is."""
    seen = set()
    for part in filter(None, parts):
        assert set(part) == set(whole)
        distances = np.abs(part["points"][:, None] - whole["points"]).max(2)
        nearest = distances.argmin(1)
        seen.update(nearest)
        for name in set(whole) - {"cell_count"}:
            assert_close(part[name], whole[name][nearest], name)
    assert len(seen) == len(whole["points"])


def assert_same_cells(parts, whole):
    """Ranks repeat the points that they share, but no cell."""
    def key(point):
        return tuple(np.round(point * 1e7 + 0.123))

    index = {key(point): at for at, point in enumerate(whole["points"])}
    seen = set()
    for part in filter(None, parts):
        assert set(part) == set(whole)
        same = [index[key(point)] for point in part["points"]]
        seen.update(same)
        for name in set(whole) - {"cell_count"}:
            assert_close(part[name], whole[name][same], name)
    assert len(seen) == len(whole["points"])
    assert sum(part.get("cell_count", 0) for part in parts) == whole["cell_count"]


def assert_same_lines(parts, whole):
    for name in whole:
        assert_close(np.concatenate([part[name] for part in parts if part]), whole[name], name)
