"""A siac_dataset that is given one VTK dataset after another.

Errors and messages keep the library's `terms`, which each front end puts into its own words.
"""
import ctypes
import weakref
from ctypes import byref
from typing import Any, Callable, List, Optional, Sequence, Set, Tuple

from libsiac import _structs
from libsiac import _vtk_pieces as pieces
from libsiac._library import c, defaults
from libsiac._messages import error_type
from libsiac._vtk_request import Request

Progress = Callable[[float], object]
Span = Tuple[float, float]  # the part of the whole work that a call does
_PROGRESS = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, ctypes.c_void_p)


def call(function: Any, *arguments: Any) -> None:
    error = _structs.siac_error()
    if status := function(*arguments, byref(error)):
        raise error_type(status)(error.message.decode(errors="replace"))


def require_memory(size: float, what: str, remedy: str) -> None:
    call(c.siac_peers_require_memory, None, size, what.encode(), remedy.encode())


def part(span: Span, index: int, count: int) -> Span:
    step = (span[1] - span[0]) / count
    return span[0] + index * step, span[0] + (index + 1) * step


class Session:
    """`say` gets each message's severity, code and text. `progress` aborts a call by raising."""

    def __init__(self, say: Callable[[str, int, str], None], progress: Optional[Progress]) -> None:
        self.say, self._progress = say, progress
        self.handle = ctypes.c_void_p()
        self._memory: pieces.Memory = []
        self._said = self._threads = 0
        self.watched_options: Sequence[str] = ()
        self.idle_options: Set[str] = set()  # those of them that mean nothing for the last input
        call(c.siac_dataset_create, byref(self.handle))
        weakref.finalize(self, c.siac_dataset_destroy, self.handle).atexit = False

    def begin(self) -> None:
        """Lets messages that were said be said again."""
        c.siac_dataset_clear_messages(self.handle)
        self._said = 0

    def release(self) -> None:
        """Lets go of the input. The library keeps its mesh, and compares the next cells with it.

        VTK's times cannot vouch for those, since NumPy writes to arrays without telling VTK.
        """
        c.siac_dataset_clear(self.handle, 0)
        self._memory = []

    def load(self, data: Any, request: Request, span: Span, fields: Any = None) -> None:
        """`fields` are more field data that describe the input."""
        self._lend(data, request, fields)
        self.run(span, c.siac_dataset_interpret, byref(request.input))
        self._note_idle_options()

    def find_mesh(self, data: Any, request: Request, fields: Any = None) -> None:
        """Quickly, and without messages."""
        self._lend(data, request, fields)
        options = _structs.siac_input_options.from_buffer_copy(request.input)
        options.mesh_only = 1
        call(c.siac_dataset_interpret, self.handle, byref(options), None)
        self._note_idle_options()

    def _note_idle_options(self) -> None:
        self.idle_options = {term for term in self.watched_options
                             if not c.siac_dataset_uses_option(self.handle, term.encode())}

    def _lend(self, data: Any, request: Request, fields: Any) -> None:
        self.release()
        self.begin()
        self._threads = request.settings.execution.threads
        leaves = pieces.pieces_of(data)
        self._add_metadata(data.GetFieldData())
        for leaf in leaves:
            if pieces.is_structured(leaf):
                block = pieces.block_of(leaf, self._memory)
                call(c.siac_dataset_add_block, self.handle, byref(block))
            else:
                cells = pieces.cells_of(leaf, self._memory)
                call(c.siac_dataset_add_cells, self.handle, byref(cells))
            for described in pieces.arrays_of(leaf, request.arrays, self._memory):
                call(c.siac_dataset_add_array, self.handle, byref(described))
            self._add_metadata(leaf.GetFieldData())
        self._add_metadata(fields)

    def _add_metadata(self, fields: Any) -> None:
        for key, value in pieces.metadata_of(fields):
            call(c.siac_dataset_add_metadata, self.handle, key, value)

    def run(self, span: Span, function: Any, *arguments: Any) -> None:
        """Calls a function of the dataset that takes a siac_execution after the arguments."""
        raised: List[BaseException] = []

        def report(fraction: float, _: Any) -> bool:
            try:
                if self._progress and not raised:
                    self._progress(span[0] + fraction * (span[1] - span[0]))
            except BaseException as exception:  # It cannot pass through C.
                raised.append(exception)
            return bool(raised)

        execution, callback = defaults(_structs.siac_execution), _PROGRESS(report)
        execution.threads = self._threads
        if self._progress:
            execution.progress = ctypes.cast(callback, ctypes.c_void_p)
        try:
            call(function, self.handle, *arguments, byref(execution))
        finally:
            if raised:
                raise raised.pop() from None
            self._say_news()

    def _say_news(self) -> None:
        messages = ctypes.POINTER(_structs.siac_message)()
        count = c.siac_dataset_messages(self.handle, byref(messages))
        news, self._said = messages[self._said:count], count
        for each in news:
            self.say(_structs.SEVERITIES[each.severity], each.code,
                     each.text.decode(errors="replace"))

    def choose_samples(self, request: Request) -> int:
        """What the request's samples_per_element comes to for this input."""
        samples = ctypes.c_int()
        call(c.siac_dataset_choose_samples, self.handle, request.plan.samples_per_element,
             byref(samples))
        return samples.value

    def is_general(self) -> bool:
        kind: int = c.siac_dataset_kind(self.handle, None, None, None)
        return _structs.MESH_KINDS[kind] == "General"

    def grid(self) -> Tuple[_structs.siac_grid, _structs.siac_frame]:
        grid, frame = defaults(_structs.siac_grid), _structs.siac_frame()
        call(c.siac_dataset_grid, self.handle, byref(grid), byref(frame))
        return grid, frame

    def arrays(self) -> List[_structs.siac_array_info]:
        arrays = [defaults(_structs.siac_array_info)
                  for _ in range(c.siac_dataset_array_count(self.handle))]
        for index, info in enumerate(arrays):
            call(c.siac_dataset_describe, self.handle, index, byref(info))
        return arrays
