"""Faults in a VTK file's numbers that VTK's readers pass over, or complain of without the cause."""
import base64
import mmap
import re
import string
from typing import Dict, Iterator, List, Optional, Set, Union

from siac_command.ascii_numbers import bad_legacy_numbers, bad_numbers

_CHUNK = 1 << 16  # small enough to stay in the cache, and for the allocator to reuse
_BASE64 = (string.ascii_letters + string.digits + "+/=").encode()
_TAG = re.compile(rb"""<([\w:]+)((?:\s+[^\s=<>]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(/?)>\s*""")
_ATTRIBUTE = re.compile(rb"""([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_NOT_TAGS = {b"<!--": b"-->", b"<![CDATA[": b"]]>", b"<?": b"?>"}

Attributes = Dict[bytes, bytes]


def _strays(file: mmap.mmap, start: int, end: int) -> Iterator[str]:
    while end > start and file[end - 1:end].isspace():
        end -= 1
    for first in range(start, end, _CHUNK):
        if stray := file[first:min(first + _CHUNK, end)].translate(None, _BASE64):
            yield (f"has {chr(stray[0])!r} within its base64 data, which ParaView would misread. "
                   "Write each array as one unbroken line, or copy the file again.")


def _end_of_array(file: mmap.mmap, root: Attributes, start: int, encoded: bool) -> int:
    """An uncompressed array starts with its length."""
    width = 8 if root.get(b"header_type") == b"UInt64" else 4
    prefix = file[start:start + 12]
    if encoded:
        prefix = prefix.translate(None, prefix.translate(None, _BASE64[:-1]))
        prefix = base64.b64decode(prefix[:len(prefix) // 4 * 4] + b"AAAA" * 3)
    is_big = root.get(b"byte_order") == b"BigEndian"
    size = width + int.from_bytes(prefix[:width], "big" if is_big else "little")
    return start + (4 * -(-size // 3) if encoded else size)


def _appended_faults(file: mmap.mmap, root: Attributes, starts: List[int],
                     encoded: bool) -> Iterator[str]:
    closing = file.rfind(b"</AppendedData", max(starts[0], len(file) - 1024))
    end = closing if closing >= 0 else len(file)  # some solvers leave the closing tags out
    # Space may lie between arrays, if the offsets count it.
    for start, following in zip(starts, [*starts[1:], end]) if encoded else []:
        tag = file.find(b"<", start, end) if following == end and closing < 0 else -1
        yield from _strays(file, start, tag if tag >= 0 else min(following, end))
    # VTK notices what is wrong with compressed data, unless it is a cut within an array of text.
    ends = [start + 1 if root.get(b"compressor") else _end_of_array(file, root, start, encoded)
            for start in starts]
    if closing < 0 and ends[-1] > end:
        yield "is cut short within its appended data. Write or copy it again."
    # VTK puts up with a length that is too large, so some writers are careless. None is this wrong.
    elif ends[0] in starts and max(stop - start for start, stop in zip(starts, ends)) > len(file):
        yield ("has appended arrays that are not where its offsets say, as after a copy that "
               "changed the ends of lines. Write it again, or copy it as binary.")


def _next_tag(file: mmap.mmap, place: int) -> Optional["re.Match[bytes]"]:
    """The next opening tag that is not within a comment or the like."""
    while (place := file.find(b"<", place)) >= 0:
        if tag := _TAG.match(file, place):
            return tag
        opening = next((each for each in _NOT_TAGS if file[place:place + len(each)] == each), b"")
        place = file.find(_NOT_TAGS[opening], place + len(opening)) if opening else place + 1
        if place < 0:
            break
    return None


def _xml_faults(file: mmap.mmap) -> Iterator[str]:
    root: Attributes = {}
    offsets: Set[int] = set()
    place = 0
    while tag := _next_tag(file, place):
        place = tag.end()
        attributes = {name: one or other for name, one, other in _ATTRIBUTE.findall(tag[2])}
        form = attributes.get(b"format") if tag[1] in (b"DataArray", b"Array") else None
        if tag[1] == b"VTKFile":
            root = attributes
        elif tag[1] == b"AppendedData":
            first = place + (file[place:place + 1] == b"_")
            starts = sorted(min(first + offset, len(file)) for offset in offsets)
            if starts:
                yield from _appended_faults(file, root, starts,
                                            attributes.get(b"encoding") != b"raw")
            return
        elif form and (offset := re.match(rb"\s*([0-9]{1,18})", attributes.get(b"offset", b""))):
            offsets.add(int(offset[1]))
        elif form in (b"ascii", b"binary") and not tag[3] and (end := file.find(b"<", place)) >= 0:
            if b">" in tag[2] and end > place:
                yield ("has '>' within the tag of an array, where ParaView would take its data to "
                       "begin. Write &gt; for it.")
            yield from (bad_numbers(file, place, end) if form == b"ascii"
                        else _strays(file, place, end))


def is_legacy_text(file: Union[mmap.mmap, bytes]) -> Optional["re.Match[bytes]"]:
    """The header of a legacy VTK file whose numbers are text."""
    return re.match(rb"(?:\xef\xbb\xbf)?# vtk.*\n.*\n\s*(?i:ascii)", file[:1024])


def _faults(file: mmap.mmap) -> Iterator[str]:
    if header := is_legacy_text(file):
        yield from bad_legacy_numbers(file, header.end())
    elif re.match(rb"(?:\xef\xbb\xbf)?\s*<", file[:1024]):
        if (root := _next_tag(file, 0)) and root[1] == b"VTKFile":
            yield from _xml_faults(file)


def hidden_fault(path: str) -> Optional[str]:
    """As the rest of a sentence that starts with the file's name."""
    try:
        with open(path, "rb") as stream:
            file = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError):
        return None  # an empty or unreadable file, of which the reader complains
    with file:
        return next(_faults(file), None)
