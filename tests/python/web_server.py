"""A server of one folder on the loopback address, with range requests and with faults."""

import contextlib
import io
import itertools
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, *message):
        pass

    def send_head(self):
        """Every third request of a faulty server fails, in one of three ways."""
        server, path = self.server, Path(self.translate_path(self.path))
        turn = next(server.turns) % 9 if server.drops else None
        if turn == 0 or server.is_down:
            return None
        if turn == 3:
            return self.send_error(503)
        if not path.is_file() or (self.path.endswith("/") and not server.ignores_slashes):
            return super().send_head()
        body = path.read_bytes()
        asked = server.has_ranges and re.match(r"bytes=(\d+)-(\d+)", self.headers["Range"] or "")
        self.send_response(206 if asked else 200)
        if asked:
            start, last = int(asked[1]), min(int(asked[2]), len(body) - 1)
            self.send_header("Content-Range", f"bytes {start}-{last}/{len(body)}")
            body = body[start:last + 1]
        if server.gives_length:
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        server.largest = max(server.largest, len(body) * (self.command == "GET"))
        return io.BytesIO(body[:len(body) // 2] if turn == 6 else body[:server.most])


class Server(ThreadingHTTPServer):
    has_ranges = gives_length = True
    drops = is_down = ignores_slashes = False
    most = None  # bytes of a body, after which the connection drops
    largest = 0  # of the bodies that were asked for

    def handle_error(self, request, address):
        pass  # a client may hang up when it has seen enough


@contextlib.contextmanager
def serving(folder):
    with Server(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        server.turns, server.url = itertools.count(), f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
