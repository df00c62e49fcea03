"""Answers an upload that does not fit on the disk.

Waitress writes a large body to a temporary file before Django sees the request, and drops the connection if
it cannot. Here it reads the body to its end all the same, and Django then reports the disk's error.
"""

import io
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.http import HttpRequest, HttpResponse
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser


class _LostBody(io.BytesIO):
    def __init__(self, error: OSError) -> None:
        super().__init__()
        self.error = error


class _Buffer(OverflowableBuffer):
    lost: _LostBody | None = None

    def append(self, data: bytes) -> None:
        if self.lost is not None:
            return
        try:
            super().append(data)
        except OSError as error:
            self.lost = _LostBody(error.with_traceback(None))
            self.close()

    def __len__(self) -> int:
        return 0 if self.lost is not None else super().__len__()

    def getfile(self) -> Any:
        return self.lost or super().getfile()

    def close(self) -> None:
        with suppress(OSError):  # Closing the file tries once more to write it.
            super().close()


class _Parser(HTTPRequestParser):
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Buffer(self.adj.inbuf_overflow)


class Channel(HTTPChannel):
    parser_class = _Parser


class TemporaryUploadHandler(TemporaryFileUploadHandler):
    """Copies a large upload to a temporary file, and deletes that file if the disk is full."""

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        try:
            self.file.write(raw_data)
            self.file.flush()
        except OSError:
            with suppress(OSError):
                self.file.close()  # This deletes it.
            raise


def report_lost_bodies(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        if isinstance(body := request.META.get("wsgi.input"), _LostBody):
            raise body.error
        return get_response(request)

    return middleware
