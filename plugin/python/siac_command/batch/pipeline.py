"""A filter, and the readers that feed it one step after another."""
from typing import Any, Callable

from paraview import simple

from siac_command.batch.readers import Readers
from siac_command.batch.session import Session
from siac_command.protocol import Exit, Failure
from siac_command.steps import Step


class Pipeline:
    """The readers of one step, and one filter for all steps, since it keeps its plans."""

    def __init__(self, session: Session, constructor: Callable[..., Any]) -> None:
        self.session = session
        self.readers = Readers(session)
        self.proxy: Any = None
        self._input: Any = None
        self._constructor = constructor

    def close(self) -> None:
        if self.proxy:
            simple.Delete(self.proxy)
        self.readers.close()

    def update(self, step: Step, progress: Callable[[float], None] = lambda _: None) -> bool:
        """False if the step has no cells."""
        session = self.session
        if self._input and self._input is not self.readers.feeder.proxy:
            # Frees the last step, and makes the filter work out its extent anew.
            self._input = None
            self.proxy.SMProxy.GetProperty("Input").RemoveAllProxies()
            self.proxy.GetClientSideObject().RemoveAllInputConnections(0)
        source = self.readers.read(step)
        if source is None:
            return False
        if not self.proxy:
            self.proxy = self._constructor(Input=source, **session.job.properties)
        elif source is not self._input:
            self.proxy.Input = source
        self._input = source
        algorithm = self.proxy.GetClientSideObject()
        observer = algorithm.AddObserver("ProgressEvent",
                                         lambda *_: progress(algorithm.GetProgress()))
        self.proxy.UpdatePipeline(step.time)
        algorithm.RemoveObserver(observer)
        session.report(session.take_messages())
        session.wait_for_all()  # one rank shows the message of an error that all of them have
        if algorithm.GetErrorCode():
            raise Failure(Exit.INPUT, "The filter failed. Run `siac info` on the input to see why.")
        session.wait_for_all()
        return True
