"""Faults in a VTK file's numbers that VTK's readers pass over, leaving wrong values."""
import base64
import mmap
import re
import string
from typing import Iterator, Optional

_CHUNK = 1 << 16  # small enough to stay in the cache, and for the allocator to reuse
_BASE64 = (string.ascii_letters + string.digits + "+/=").encode()
_INLINE_ARRAY = re.compile(rb"""<DataArray[^>]*\bformat\s*=\s*["'](ascii|binary)["'][^>]*>\s*""")
_APPENDED = re.compile(rb"<AppendedData([^>]*)>\s*_")
# Fortran drops the E to make room for a third digit. VTK reads 1.5-100 as two numbers.
_BARE_EXPONENT = re.compile(rb"[-+](?<=[0-9][-+])[0-9]{3}(?![0-9.])")
_MANTISSA = re.compile(rb"(?<![\w.%])-?[0-9]*\.[0-9]+\Z")


def _bare_exponents(file: mmap.mmap, start: int, end: int) -> Iterator[str]:
    for exponent in _BARE_EXPONENT.finditer(file, start, end):
        if mantissa := _MANTISSA.search(file[max(start, exponent.start() - 40):exponent.start()]):
            yield (f"has the number {(mantissa[0] + exponent[0]).decode()}, whose exponent lacks "
                   "its E. In Fortran, write it with a format such as ES25.16E3.")


def _strays(file: mmap.mmap, start: int, end: int, allowed: bytes) -> Iterator[str]:
    while end > start and file[end - 1:end].isspace():
        end -= 1
    for first in range(start, end, _CHUNK):
        if stray := file[first:min(first + _CHUNK, end)].translate(None, allowed):
            yield (f"has {chr(stray[0])!r} within its base64 data, where ParaView would stop "
                   "reading. Write each array as one unbroken line, or copy the file again.")


def _last_array_is_cut(file: mmap.mmap, header: bytes, start: int, encoded: bool) -> bool:
    """Each uncompressed array starts with its length. VTK notices a cut in compressed data."""
    offsets = re.findall(rb"""\boffset\s*=\s*["']\s*([0-9]+)""", header)
    if not offsets or re.search(rb"""compressor\s*=\s*["']\w""", header):
        return False
    start += max(map(int, offsets))
    width = 8 if re.search(rb"header_type\s*=\s*.UInt64", header) else 4
    prefix = file[start:start + 12]
    if encoded:
        prefix = base64.b64decode(prefix[:len(prefix) // 4 * 4])
    size = width + int.from_bytes(prefix[:width], "big" if b"BigEndian" in header else "little")
    return start + (4 * -(-size // 3) if encoded else size) > len(file)


def _xml_faults(file: mmap.mmap) -> Iterator[str]:
    place = file.find(b"<")
    while not (appended := _APPENDED.match(file, place)):
        following = file.find(b"<", place + 1)
        if following < 0:
            return
        if array := _INLINE_ARRAY.match(file, place, following):
            yield from (_bare_exponents(file, array.end(), following) if array[1] == b"ascii"
                        else _strays(file, array.end(), following, _BASE64))
        place = following
    encoded = b"base64" in appended[1]
    end = file.rfind(b"</AppendedData", max(place, len(file) - 1024))
    if encoded and end >= 0:
        yield from _strays(file, appended.end(), end, _BASE64 + string.whitespace.encode())
    # Some solvers leave the closing tags out, which does no harm.
    if end < 0 and _last_array_is_cut(file, file[:place], appended.end(), encoded):
        yield "is cut short within its appended data. Write or copy it again."


def hidden_fault(path: str) -> Optional[str]:
    """As the rest of a sentence that starts with the file's name."""
    try:
        with open(path, "rb") as stream, \
                mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as file:
            head = file[:1024]
            if b"<VTKFile" in head:
                return next(_xml_faults(file), None)
            legacy = re.match(rb"# vtk.*\n.*\n\s*ASCII", head)
            return next(_bare_exponents(file, legacy.end(), len(file)), None) if legacy else None
    except (OSError, ValueError):
        return None  # an empty or unreadable file, of which the reader complains
