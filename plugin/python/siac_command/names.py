"""What the names of files say: the order of a series, and which files could be one step."""
import os
import re
from collections import defaultdict
from typing import Any, Dict, List, Sequence, Tuple, Union

_NUMBER = re.compile(r"(-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+][0-9]+)?)")
_DIGITS = re.compile("([0-9]+)")


def _count_up(numbers: Sequence[str]) -> bool:
    """Whether 1.9 and 1.10 are pairs of counters. A decimal of free width has no trailing zero."""
    fractions = [number.partition(".")[2] for number in numbers]
    if not all(fraction.isdecimal() for fraction in fractions):
        return False
    counters = sorted(set(map(int, fractions)))
    evenly_spaced = len({b - a for a, b in zip(counters, counters[1:])}) == 1 and len(counters) > 2
    if len({len(fraction) for fraction in fractions}) == 1 or any(
            fraction.startswith("0") and len(fraction) > 1 for fraction in fractions):
        return False
    return any(fraction.endswith("0") and len(fraction) > 1 for fraction in fractions) or (
        evenly_spaced and len({number.partition(".")[0] for number in numbers}) == 1)


def _values(numbers: Sequence[str]) -> List[Tuple[float, ...]]:
    """What to sort by, for the numbers that stand at one place in several names."""
    if all(number.startswith("-") for number in numbers):  # a hyphen, as in solution-0011
        numbers = [number[1:] for number in numbers]
    if _count_up(numbers):
        return [tuple(map(int, number.split("."))) for number in numbers]
    return [(int(number) if number.isdecimal() else float(number),) for number in numbers]


def _families(paths: Sequence[str]) -> List[List[List[str]]]:
    """The names, split into text and numbers, in groups that differ only in their numbers."""
    families: Dict[Tuple[str, ...], List[List[str]]] = defaultdict(list)
    for parts in map(_NUMBER.split, paths):
        families[tuple(parts[::2])].append(parts)
    return list(families.values())


def in_order(paths: Sequence[str]) -> List[str]:
    """By the numbers in the names: a shell puts u_10 before u_2, and t1e-05 after t0.1."""
    keys: Dict[str, Any] = {}
    for family in _families(paths):
        columns: List[Any] = [_values(column) if place % 2 else column
                              for place, column in enumerate(zip(*family))]
        keys.update(zip(map("".join, family), zip(*columns)))
    return sorted(paths, key=lambda path: (keys[path], path))


def several_series(paths: Sequence[str]) -> List[str]:
    """A name from each, if the files seem to be of several series, as u_1, u_2, p_1 and p_2 do."""
    examples = ["".join(family[0]) for family in _families(paths) if len(family) > 1]
    return examples if len(examples) > 1 else []


def grouped(paths: Sequence[str], pieces: str) -> List[List[str]]:
    """The files of each step, if the "first" or the "last" of the numbers that differ counts
    pieces; or if "all" the files are pieces of one step, or "none" are.
    """
    if pieces == "none":
        return [[path] for path in paths]
    names = [_DIGITS.split(path) for path in paths]
    differing = [place for place, column in enumerate(zip(*names)) if len(set(column)) > 1]
    if pieces == "all" or not differing or len(set(map(len, names))) > 1:
        return [list(paths)]
    place = differing[0 if pieces == "first" else -1]
    steps: Dict[Tuple[str, ...], List[str]] = defaultdict(list)
    for path, parts in zip(paths, names):
        steps[(*parts[:place], *parts[place + 1:])].append(path)
    return list(steps.values())


def ending(path: Union[str, "os.PathLike[str]"]) -> str:
    """With its dot, and in lower case, since Windows and its users ignore the case."""
    return os.path.splitext(path)[1].lower()


def last_number(path: str) -> float:
    """The 12 of run-elc_12.gkyl, or NaN."""
    digits = re.search("[0-9]+$", os.path.splitext(path)[0])
    return float(digits[0] if digits else "nan")


def shown(paths: Sequence[str]) -> str:
    """One step's files, for a message."""
    relative = os.path.relpath(paths[0])
    first = f"'{paths[0] if relative.startswith(os.pardir) else relative}'"
    others = len(paths) - 1
    return first + (f" and {others} more piece{'s' * (others > 1)}" if others else "")
