"""What run.py makes of the words of the real installers."""

import shutil
import socket
import subprocess
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest


class Refusing(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_error(403)


@pytest.fixture
def advice(root, tmp_path, plain_environment):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(root / name, tmp_path)

    def run(port=None):
        settings = dict(plain_environment)
        if port:
            index = f"http://127.0.0.1:{port}/simple"
            settings |= {
                "PIP_INDEX_URL": index,
                "PIP_EXTRA_INDEX_URL": index,
                "PIP_FIND_LINKS": index,
            }
        command = [sys._base_executable, tmp_path / "run.py", "lab"]
        done = subprocess.run(command, env=settings, capture_output=True, encoding="utf-8")
        assert done.returncode == 1
        return done.stderr.splitlines()[-1]

    return run


def test_no_network_and_a_server_that_refuses_are_told_as_such(advice):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert "Check the network" in advice(deaf.getsockname()[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), Refusing) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        assert "Check the network" in advice(server.server_port)
        server.shutdown()


def test_a_package_with_no_wheel_is_named_and_the_network_is_not_blamed(advice, tmp_path):
    (tmp_path / "constraints.txt").write_text("psutil==5.9.0", encoding="utf-8")  # before 3.11
    assert "psutil has no ready-built version" in advice()
