"""Keeps one `decode` process for a decoder, through threads, interruptions, forks and pickling."""

from __future__ import annotations

import os
import sys
import threading
import weakref
from collections.abc import Iterable, Sequence

from . import _protocol
from ._child import Child, DecoderError
from ._protocol import Ready, Request

_connections: weakref.WeakSet[Connection] = weakref.WeakSet()


class Connection:
    """Sends requests to a child, one at a time.

    One rule keeps a reply from ever being taken for another request's: the connection holds a child only while no reply is
    due. A call takes the child out and puts it back once it has read all. Whatever breaks a call off, the next one finds no
    child, and starts a new one from the same problem.
    """

    def __init__(self, flags: Sequence[str], keywords: Iterable[str], problem: bytes, ready: Ready | None = None) -> None:
        """Starts a child, unless `ready` already tells what it would say."""
        self._flags = tuple(flags)
        self._keywords = tuple(keywords)
        self._problem = problem
        self._lock = threading.Lock()
        self._idle_child: Child | None = None
        self._is_closed = False
        if ready is None:
            self._idle_child, ready = self._start()
            if notices := self._idle_child.notices():
                print(notices, file=sys.stderr)
        self.ready = ready
        _connections.add(self)

    def __reduce__(self) -> tuple[type[Connection], tuple[object, ...]]:
        return Connection, (self._flags, self._keywords, self._problem, self.ready)

    def decode(self, request: Request) -> None:
        """Fills in the results of a request."""
        with self._lock:
            if self._is_closed:
                raise ValueError("the decoder is closed")
            child, self._idle_child = self._idle_child, None
            if child is None:
                child = self._restart()
            try:
                _protocol.decode(child, request)
            except BaseException:
                child.kill()
                raise
            self._idle_child = child

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            child, self._idle_child = self._idle_child, None
            if child is not None:
                child.kill()

    def forget_child(self) -> None:
        """In a fork: the child is the parent's, and the lock may be held by a thread that the fork does not have."""
        self._lock = threading.Lock()
        self._idle_child = None

    def _start(self) -> tuple[Child, Ready]:
        child = Child(["decode", "--pipe", *self._flags], self._keywords, piped=True)
        try:
            return child, _protocol.send_problem(child, self._problem)
        except BaseException:
            child.kill()
            raise

    def _restart(self) -> Child:
        child, ready = self._start()
        if ready != self.ready:
            child.kill()
            raise DecoderError("the code's file has changed since the decoder was made")
        return child


def _forget_children() -> None:
    for connection in list(_connections):
        connection.forget_child()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget_children)
