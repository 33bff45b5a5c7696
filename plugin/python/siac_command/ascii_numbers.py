"""Numbers that are written as text in a way that VTK cannot read."""
import mmap
import re
from typing import Iterator, Optional, Tuple

# One class of letters comes first, since that is what makes the search fast.
_SUSPECT = re.compile(rb"[-+,*dD](?:(?<=[0-9][-+])[0-9]{3}(?![0-9.])|(?<=[0-9],)"
                      rb"|(?<=[0-9.][dD])[-+0-9]|(?<=\*)\*)")
_NUMERIC = re.compile(rb"[-+0-9.,*eEdD]+")
_REACH = 200  # bytes to either side, for the word round a suspect and for its neighbours
_IN_FORTRAN = "In Fortran, write it with a format such as ES25.16E3."
_CAUSES = [
    # Fortran drops the E to make room for a third digit. VTK reads 1.5-100 as two numbers.
    (rb"[0-9]*\.[0-9]+[-+][0-9]{3}(?![0-9.])", f"whose exponent lacks its E. {_IN_FORTRAN}"),
    (rb"[0-9.]+[dD][-+]?[0-9]+", f"whose exponent has a D for its E. {_IN_FORTRAN}"),
    (rb"\*{2,}", f"which did not fit its format. {_IN_FORTRAN}"),
    (rb"[0-9.]+,[0-9]*", "with a comma, where ParaView needs decimal points and spaces. If the "
     "commas mark decimals, run the solver with LC_ALL=C.")]

# In a legacy file a name follows one of these words, or comes before two counts and a type.
_BEFORE_A_NAME = re.compile(rb"(?i)(?:scalars|vectors|normals|tensors6?|field|lookup_table|_ids"
                            rb"|texture_coordinates|edge_flags)\s+\Z")
_AFTER_A_NAME = re.compile(rb"(?i)\s+[0-9]+\s+[0-9]+\s+(?:bit|char|short|int|long|float|double"
                           rb"|string|variant|utf8|(?:un)?signed_|vtk)")
_STRINGS = re.compile(rb"\s([0-9]{1,9})\s+([0-9]{1,9})\s+(?:utf8_)?string[ \t\r]*\n\Z")
_TEXT_BEGINS = re.compile(rb"string[ \t\r]*\n|METADATA[ \t\r]*\n")


def bad_numbers(file: mmap.mmap, start: int, end: int, among_names: bool = False) -> Iterator[str]:
    """As the rest of a sentence that starts with the file's name."""
    for suspect in _SUSPECT.finditer(file, start, end):
        place = suspect.start()
        before = file[max(start, place - _REACH):place]
        word_start = place - len(re.split(rb"\s", before)[-1])
        word = file[word_start:min(place + _REACH, end)].split()[0]
        is_name = among_names and (
            _BEFORE_A_NAME.search(file, max(start, word_start - _REACH), word_start)
            or _AFTER_A_NAME.match(file, word_start + len(word), word_start + 2 * _REACH))
        for pattern, cause in _CAUSES if _NUMERIC.fullmatch(word) and not is_name else []:
            if number := re.search(pattern, word):
                yield f"has the number {number[0].decode()}, {cause}"


def _next_text(file: mmap.mmap, start: int) -> Optional[Tuple[int, int]]:
    """The next lines that may hold anything: an array of strings, or an array's metadata."""
    while begins := _TEXT_BEGINS.search(file, start):
        start = end = begins.end()
        if begins[0].startswith(b"METADATA"):
            blank = re.compile(rb"\n[ \t\r]*\n").search(file, start - 1)
            return start, blank.end() if blank else len(file)
        if counts := _STRINGS.search(file, max(start - _REACH, 0), start):
            for _ in range(int(counts[1]) * int(counts[2])):
                if not (end := file.find(b"\n", end) + 1):
                    return start, len(file)
            return start, end
    return None


def bad_legacy_numbers(file: mmap.mmap, start: int) -> Iterator[str]:
    """Most files have no suspect, and are searched only once."""
    while _SUSPECT.search(file, start):
        end, following = _next_text(file, start) or (len(file), len(file))
        yield from bad_numbers(file, start, end, among_names=True)
        start = following
