"""Saying what is wrong with a file that a reader has failed on."""
import codecs
import os
from typing import Optional, Sequence, Tuple

from siac_command.encoding import hidden_fault, is_legacy_text
from siac_command.indexes import with_named_files
from siac_command.names import shown
from siac_command.protocol import Exit, Failure

_BYTES_SEEN = 1024
_BEGINNINGS = [
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE, b"<\0", b"\0<"),
     "is UTF-16 or UTF-32 text, which ParaView cannot read. Save it as UTF-8."),
    ((b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\3\4"), "is a compressed archive. Unpack it."),
    ((bytes(_BYTES_SEEN),), "starts with zeros in place of its data. Write or copy it again."),
    ((b"version https://git-lfs",), "is a Git LFS pointer. Fetch the data with `git lfs pull`.")]
_WRITE_AGAIN = "Write or copy it again, or wait until the solver has finished it."


def _ends(path: str) -> Tuple[bytes, bytes]:
    with open(path, "rb") as file:
        head = file.read(_BYTES_SEEN)
        file.seek(max(file.seek(0, os.SEEK_END) - _BYTES_SEEN, 0))
        return head, file.read()


def visible_damage(path: str) -> Optional[str]:
    """What the ends of the file show, as the rest of a sentence that starts with its name."""
    try:
        head, tail = _ends(path)
    except IsADirectoryError:
        return None
    except OSError as failure:
        return f"cannot be opened: {failure.strerror}."
    if not head:
        return f"has no bytes. {_WRITE_AGAIN}"
    if b"<VTKFile" in head and not head.startswith(b"# vtk") and b"</VTKFile" not in tail:
        return f"is cut short: it does not end in </VTKFile>. {_WRITE_AGAIN}"
    return next((text for marks, text in _BEGINNINGS if head.startswith(marks)), None)


def may_end_within_a_number(path: str) -> bool:
    """The legacy reader cannot tell 0.12 from what is left of 0.125e-3."""
    if not os.path.isfile(path):
        return False
    head, tail = _ends(path)
    return bool(is_legacy_text(head)) and tail[-1:] in b"0123456789.eE+-"


def check_numbers(paths: Sequence[str]) -> None:
    for path in paths:
        if fault := hidden_fault(path):
            raise Failure(Exit.INPUT, f"{shown([path])} {fault}")


def is_evident(path: str) -> bool:
    """Whether the file shows why a reader would fail on it."""
    return any(visible_damage(each) or hidden_fault(each) for each in with_named_files([path]))


def unreadable(paths: Sequence[str], complaint: str, advice: str = "") -> Failure:
    """Names the piece at fault, which a reader's own complaint seldom does."""
    for path in with_named_files(paths):
        if damage := visible_damage(path) or hidden_fault(path):
            return Failure(Exit.INPUT, f"{shown([path])} {damage}")
    return Failure(Exit.INPUT, f"{shown(paths)} cannot be read. {complaint.rstrip('.')}. "
                   + (advice or f"It may be damaged or cut short. {_WRITE_AGAIN}"))
