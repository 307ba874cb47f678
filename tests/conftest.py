import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from hypothesis import settings

settings.register_profile("course", derandomize=True, max_examples=50, deadline=None, database=None)
settings.load_profile("course")


@pytest.fixture(scope="session")
def root(pytestconfig):
    return pytestconfig.rootpath


@pytest.fixture(scope="session")
def missing():
    """Skip for want of a system package; in CI on Linux, which has all, fail instead."""

    def report(package):
        reason = f"needs the system package {package}"
        has_all = os.environ.get("CI") and sys.platform == "linux"
        (pytest.fail if has_all else pytest.skip)(reason)

    return report


@pytest.fixture(scope="session")
def program(missing):
    def find(name, *other_names):
        return next(filter(None, map(shutil.which, (name, *other_names))), None) or missing(name)

    return find


@pytest.fixture
def serve(tmp_path):
    """Run a `coursekit lab` command on loopback, with settings of its own; give its address."""

    @contextmanager
    def start(*command, cwd, environment=os.environ):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
        flags += ["--ServerApp.port_retries=0", "--IdentityProvider.token=test"]
        homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
        environment = environment | {name: str(tmp_path / name.lower()) for name in homes}
        log = tmp_path / "server.log"
        with log.open("wb") as file:
            server = subprocess.Popen(
                [*command, *flags], cwd=cwd, env=environment, stdout=file, stderr=file
            )
        address = f"http://127.0.0.1:{port}"
        try:
            for _ in range(600):
                assert server.poll() is None, log.read_text(encoding="utf-8", errors="replace")
                try:
                    build_opener(ProxyHandler({})).open(f"{address}/api").close()
                    break
                except OSError:
                    time.sleep(0.2)
            yield address
        finally:
            if server.poll() is None:
                family = [psutil.Process(server.pid)]
                family += family[0].children(recursive=True)
                server.terminate()
                for straggler in psutil.wait_procs(family, timeout=20)[1]:
                    straggler.kill()

    return start
