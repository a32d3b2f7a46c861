"""Reports progress, and carries exceptions such as Ctrl-C out of a running call."""

from collections.abc import Callable, Generator

from ._abi import ProgressCallback

Progress = Callable[[float], object]


class Interruption:
    """Holds what a progress function or a signal handler raised while the library was working."""

    error: BaseException | None = None


def _answers(progress: Progress | None, interruption: Interruption) -> Generator[int, float, None]:
    try:
        while True:
            fraction = yield 0
            if progress is not None:
                progress(fraction)
    except GeneratorExit:
        return
    except BaseException as error:
        interruption.error = error
    while True:
        yield 1


def make_callback(progress: Progress | None, interruption: Interruption) -> object:
    """A C callback that cancels the call once anything has been raised.

    Python runs a waiting signal handler as soon as a callback starts. In a plain function that is
    before any `try`, so ctypes would print the KeyboardInterrupt and drop it. A generator resumes
    inside its `try`.
    """
    answers = _answers(progress, interruption)
    next(answers)
    return ProgressCallback(answers.send)
