"""Long work reports its progress here. Nothing is shown unless the command line listens."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Advance = Callable[[int], object]
Listener = Callable[[str, int], AbstractContextManager[Advance]]


@contextmanager
def _silent(title: str, total: int) -> Iterator[Advance]:
    yield lambda amount: None


listener: ContextVar[Listener] = ContextVar("listener", default=_silent)


def progress(title: str, total: int) -> AbstractContextManager[Advance]:
    return listener.get()(title, total)


def tracked(items: Iterable[Item], title: str, total: int) -> Iterator[Item]:
    with progress(title, total) as advance:
        for item in items:
            yield item
            advance(1)
