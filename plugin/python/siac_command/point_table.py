"""The points in a text table, and whatever else its rows hold."""
import itertools
import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Dict, Iterator, List, NamedTuple, Optional, Tuple

from siac_command.names import shown
from siac_command.protocol import Exit, Failure
from siac_command.spreadsheet import (BLANKS, BLANKS_OR_COMMAS, BadTable, Row, decoded, number,
                                      regularity, rows_of, separators)

_ROWS_SEARCHED = 1000  # for the header
_AXIS = re.compile(r"([xyz])(?:\s*[(\[].*[)\]])?|points[:_]([012])")  # x, x [m], or as ParaView
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_NAME_THE_COLUMNS = "Put a line above the points that names the columns x, y and z."


class PointTable(NamedTuple):
    points: List[List[float]]  # three coordinates for each row; NaN if it has no point
    other_names: List[str]
    other_cells: List[List[str]]  # for each row
    lacking: List[int]  # the lines that have something, but no point


class _Layout(NamedTuple):
    columns: Dict[int, int]  # of each axis that has one
    names: List[str]  # of all columns; empty without a header


def _axes_named(cells: List[str]) -> Dict[int, int]:
    columns: Dict[int, int] = {}
    for column, cell in sorted(enumerate(cells), key=lambda each: len(each[1]) > 1):
        if found := _AXIS.fullmatch(cell.lower()):
            columns.setdefault("xyz".index(found[1]) if found[1] else int(found[2]), column)
    return columns


def _starts_as_data(cells: List[str]) -> bool:
    return bool(re.match(r"[-+.]{0,2}[0-9]", next(filter(None, cells), "")))


def _header_names(row: Row, by_blanks: bool) -> List[str]:
    """A header may be written as a comment, as NumPy does."""
    first, *others = row.cells
    if first == "#":
        return others if by_blanks else row.cells
    return [first.lstrip("# "), *others] if _axes_named([first.lstrip("# ")]) else row.cells


def _find_header(rows: List[Row], by_blanks: bool) -> Optional[int]:
    """A title can mention an axis too, so the header is the row that names the most."""
    ranked = []
    for place, row in enumerate(rows):
        names = _header_names(row, by_blanks)
        count = len(_axes_named(names))
        if not count and _starts_as_data(row.cells):
            break
        below = next((each.cells for each in rows[place + 1:] if each.cells[0][:1] != "#"), names)
        fits = len(below) == len(names)
        is_comment = row.cells[0].startswith("#")
        if count and (not is_comment or fits and _axes_named(names[:2])):
            ranked.append((count, not is_comment, fits, -place))
    return -max(ranked)[-1] if ranked else None


def _check_title(row: Row, width: int) -> None:
    """What is laid out like the points is a header or a labelled point, and must not be skipped."""
    words = list(filter(None, row.cells))
    if words and not words[0].startswith("#") and (
            width in (0, len(words))
            or len(words) == width + 1 and None not in map(number, words[1:])):
        raise BadTable(row.line, f"has {words[0]!r}, which is neither a number nor x, y or z. "
                       + _NAME_THE_COLUMNS)


def _unnamed_layout(rows: List[Row]) -> Tuple[_Layout, int]:
    """The layout of plain coordinates, and the first row that is no title."""
    places = [place for place, row in enumerate(rows) if _starts_as_data(row.cells)
              or any(row.cells) and None not in map(number, row.cells)]
    first = places[0] if places else len(rows)
    filled = {column for place in places if len(rows[place].cells) == len(rows[first].cells)
              for column, cell in enumerate(rows[place].cells) if cell}
    for row in rows[:first]:
        _check_title(row, len(filled))
    if len(filled) > 3 or filled != set(range(len(filled))):
        cause = f"{len(filled)} columns" if len(filled) > 3 else "an empty column"
        raise BadTable(rows[first].line, f"has {cause}. {_NAME_THE_COLUMNS}")
    return _Layout({column: column for column in sorted(filled)}, []), first


def _point(row: Row, layout: _Layout, by_blanks: bool) -> List[float]:
    cells, point = row.cells, [0.0] * 3
    if not any(cells):
        return [math.nan] * 3
    needed = max(layout.columns.values(), default=0) + 1
    width = max(len(layout.names), needed)
    if any(cells[width:]) or len(cells) < (width if by_blanks else needed):
        raise BadTable(row.line, f"has {len(cells)} cell{'s' * (len(cells) > 1)} in place of "
                       f"{width}. Give every line the same columns, and put quotation marks round "
                       "a cell that holds the separator, such as a decimal comma.")
    for axis, column in layout.columns.items():
        value = number(cells[column])
        if value is None or math.isinf(value):
            raise BadTable(row.line, f"has {cells[column]!r} for {'xyz'[axis]}. Give a finite "
                           "number, with no unit or thousands separator, or leave the cell empty."
                           + f" {_NAME_THE_COLUMNS}" * (not layout.names))
        point[axis] = value
    return [math.nan] * 3 if any(map(math.isnan, point)) else point


def _points(rows: Iterator[Row], layout: _Layout,
            by_blanks: bool) -> Iterator[Tuple[Row, List[float]]]:
    """A line that starts with # is a comment, unless it fits the table, as a label #1 does."""
    for row in rows:
        if not row.cells[0].startswith("#"):
            yield row, _point(row, layout, by_blanks)
        elif row.cells[0] != "#" or not by_blanks:
            with suppress(BadTable):
                yield row, _point(row, layout, by_blanks)


def _check_commas(rows: List[Row], layout: _Layout, separator: str) -> None:
    """1,234 and 1.234 each mean two things. Semicolons go with decimal commas."""
    cells = [(row.line, cell) for row in rows for column in layout.columns.values()
             for cell in row.cells[column:column + 1]]
    commas = [each for each in cells if "," in each[1]]
    dotted = next((cell for _, cell in cells if "." in cell), None) if commas else None
    if dotted or (commas and separator != ";"
                  and all(_THOUSANDS.fullmatch(cell) for _, cell in commas)):
        raise BadTable(commas[0][0], f"has {commas[0][1]!r}"
                       + (f", while another number is {dotted!r}" if dotted else "")
                       + ", so its comma may mark decimals or thousands. Write all the numbers "
                       "with a decimal point, and no thousands separator.")


def _parse(text: str, separator: str) -> PointTable:
    by_blanks = separator in (BLANKS, BLANKS_OR_COMMAS)
    rows = rows_of(text, separator)
    top = list(itertools.islice(rows, _ROWS_SEARCHED))
    header = _find_header(top, by_blanks)
    if header is None:
        layout, first = _unnamed_layout(top)
    else:
        names = _header_names(top[header], by_blanks)
        layout, first = _Layout(_axes_named(names), names), header + 1
    found = list(_points(itertools.chain(top[first:], rows), layout, by_blanks))
    while found and not any(found[-1][0].cells):
        found.pop()
    _check_commas([row for row, _ in found], layout, separator)
    others = [column for column, name in enumerate(layout.names)
              if column not in layout.columns.values()
              and (name or any(any(row.cells[column:column + 1]) for row, _ in found))]
    return PointTable(
        [point for _, point in found],
        [layout.names[column] or f"column {column + 1}" for column in others],
        [["".join(row.cells[column:column + 1]) for column in others] for row, _ in found],
        [row.line for row, point in found if math.isnan(point[0]) and any(row.cells)])


def _parse_with_any_separator(text: str) -> PointTable:
    """If none fits, the complaint is that of the one that makes the most regular table."""
    candidates, text = separators(text)
    failures = {}
    for separator in candidates:
        try:
            return _parse(text, separator)
        except BadTable as failure:
            failures[separator] = failure
    raise failures[max(candidates, key=lambda separator: regularity(text, separator))]


def read_points(path: str) -> PointTable:
    """One to three coordinates a row, or the columns that a header names x, y and z."""
    try:
        return _parse_with_any_separator(decoded(Path(path).read_bytes()))
    except OSError as failure:
        raise Failure(Exit.INPUT, f"{shown([path])} cannot be read: {failure.strerror}. Give "
                      "another file as --points.") from failure
    except BadTable as failure:
        place = f"Line {failure.line} of " if failure.line else ""
        raise Failure(Exit.INPUT, f"{place}{shown([path])} {failure}") from failure
