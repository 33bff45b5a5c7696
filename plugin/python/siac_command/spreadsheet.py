"""The rows and numbers of a text table, in the forms that spreadsheets and people save it."""
import codecs
import csv
import io
import itertools
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from typing import Iterator, List, NamedTuple, Optional, Tuple

BLANKS = " "  # as a separator: any run of spaces and tabs
BLANKS_OR_COMMAS = " ,"
_ROWS_COMPARED = 100
_MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")]
_WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
# Spreadsheets translate their error values, such as #N/A and #DIV/0!, but keep them in capitals.
_NO_VALUE = re.compile(r"|(?i:nan|na|n/a|null|none)|Err:\d+|#[^\W\da-z_][^a-z\s]*|#[¡¿][^a-z]*")


class BadTable(Exception):
    """The rest of a sentence that starts with the line, or with the file if the line is 0."""

    def __init__(self, line: int, text: str) -> None:
        super().__init__(text)
        self.line = line


class Row(NamedTuple):
    line: int
    cells: List[str]


def decoded(content: bytes) -> str:
    """A file does not say what its code page is, so bytes that are not UTF-8 stay as they are."""
    if content.startswith(_WORKBOOKS):
        raise BadTable(0, "is a workbook or an archive. Save the sheet as CSV.")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in content[:2]:
        encoding = "utf-16-le" if content[0] else "utf-16-be"
    text = content.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    if "\0" in text:
        raise BadTable(0, "is neither text nor a mesh that ParaView reads. Save it as CSV.")
    return text.rstrip("\x1a")  # the end of a file under DOS


def separators(text: str) -> Tuple[List[str], str]:
    """Those to try, and the text without any line that declares one, as Excel's sep=; does."""
    if declared := re.match(r'"?sep=([^"\r\n])"?[^\r\n]*', text, re.I):
        return [declared[1]], text[declared.end():]
    present = [letter for letter in ",;\t|" if letter in text]
    # An empty cell would vanish from a run of separators, and the later ones would move.
    has_gaps = re.search(r"(?m),[ \t]*,|^[ \t]*,", text)
    return [*present, BLANKS, *[BLANKS_OR_COMMAS] * (not has_gaps)], text


def rows_of(text: str, separator: str) -> Iterator[Row]:
    """Without blank lines, and with each cell trimmed."""
    if separator in (BLANKS, BLANKS_OR_COMMAS):
        text = re.sub(f"(?m)[{separator}\t]+(?=\r|$)", "", text)
        text, separator = re.sub(f"[{separator}\t]+", " ", text), " "
    else:
        text = re.sub(f'(?m)" +(?=[{re.escape(separator)}\r]|$)', '"', text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True,
                        strict=True)
    line = 1
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if len(cells) > 1 or any(cells):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as failure:
        raise BadTable(line, "has a quotation mark that is not closed at the end of its cell. "
                       "Close it, and double any that is part of the text.") from failure


def regularity(text: str, separator: str) -> int:
    """How many of the first rows the separator cuts into the same number of cells."""
    widths: Counter[int] = Counter()
    with suppress(BadTable):
        for row in itertools.islice(rows_of(text, separator), _ROWS_COMPARED):
            widths[len(row.cells)] += len(row.cells) > 1
    return max(widths.values(), default=0)


def number(cell: str) -> Optional[float]:
    """With a decimal point or comma. NaN for a cell without a value, and None for text."""
    try:
        return float(cell)
    except ValueError:
        if _NO_VALUE.fullmatch(cell):
            return float("nan")
    plain = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-").replace(",", ".")
    try:
        return float(re.sub("[dD]", "e", plain))  # Fortran's exponent
    except ValueError:
        return None
