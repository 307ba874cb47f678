"""The shipped configuration on a real JupyterHub, on loopback."""

import os
import runpy
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import psutil
import pytest
import requests
from traitlets.config import Config

from coursekit import hub as launcher
from coursekit.i18n import set_language

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the hub is for a Linux server")

LESSON = "my-course/notebooks/el/00_start.ipynb"

# No system accounts: any name logs in, and every server runs as whoever runs the tests.
OVERRIDES = """
load_subconfig("department.py")
c.JupyterHub.authenticator_class = "dummy"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {folder!r} + "/{{username}}"
c.Spawner.environment.update({{"TMPDIR": {folder!r}}})
c.Spawner.args.append("--allow-root")
c.JupyterHub.bind_url = {0!r}
c.JupyterHub.hub_bind_url = {1!r}
c.ConfigurableHTTPProxy.api_url = {2!r}
"""


def department(root, folder, **settings):
    """Copy the shipped configuration and choose its settings, as a department would."""
    lines = (root / "hub/jupyterhub_config.py").read_text(encoding="utf-8").splitlines()
    for name, value in settings.items():
        (index,) = (i for i, line in enumerate(lines) if line.startswith(f"{name} = "))
        lines[index] = f"{name} = {value!r}"
    path = folder / "department.py"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def free_addresses(count):
    with ExitStack() as stack:
        probes = [stack.enter_context(socket.socket()) for _ in range(count)]
        for probe in probes:
            probe.bind(("127.0.0.1", 0))
        return [f"http://127.0.0.1:{probe.getsockname()[1]}" for probe in probes]


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "the hub's log is in the captured output"
        time.sleep(0.1)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE


class Student:
    """Makes the requests that a student's browser would."""

    def __init__(self, address, name):
        self.address, self.name = address, name
        self.server = f"{address}/user/{name}"
        self.session = requests.Session()
        self.session.trust_env = False

    def request(self, method, url, **options):
        # The hub and the student's server each have a token against forged requests.
        tokens = [
            cookie.value
            for cookie in self.session.cookies
            if cookie.name == "_xsrf" and url.startswith(self.address + cookie.path)
        ]
        headers = {"X-XSRFToken": tokens[0]} if tokens else {}
        return self.session.request(method, url, headers=headers, timeout=60, **options)

    def log_in(self):
        self.session.cookies.clear()
        login = f"{self.address}/hub/login"
        self.request("GET", login)
        self.request("POST", login, data={"username": self.name}).raise_for_status()

    def state(self):
        return self.request("GET", f"{self.address}/hub/api/user").json()

    def landing_page(self):
        wait_until(lambda: self.state()["server"])
        page = self.request("GET", f"{self.address}/hub/")
        page.raise_for_status()
        return page.url.partition("?")[0].removeprefix(self.server)

    def stop_server(self):
        url = f"{self.address}/hub/api/users/{self.name}/server"
        self.request("DELETE", url).raise_for_status()
        wait_until(lambda: not any(map(self.state().get, ("server", "pending"))))

    def read(self, path):
        reply = self.request("GET", f"{self.server}/api/contents/{path}")
        reply.raise_for_status()
        return reply.json()["content"]

    def save(self, path, notebook):
        model = {"type": "notebook", "content": notebook}
        self.request("PUT", f"{self.server}/api/contents/{path}", json=model).raise_for_status()


@pytest.fixture
def hub(root, tmp_path, program, monkeypatch):
    """Run a Greek department's hub; give its address and its process."""
    with monkeypatch.context() as patch:
        patch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
        program("configurable-http-proxy")
    program("node")
    department(root, tmp_path, LANGUAGE="el")
    addresses = free_addresses(3)
    overrides = OVERRIDES.format(*addresses, folder=str(tmp_path))
    (tmp_path / "jupyterhub_config.py").write_text(overrides, encoding="utf-8")
    process = psutil.Popen(
        [sys.executable, "-m", "jupyterhub"], cwd=tmp_path, stdin=subprocess.DEVNULL
    )

    def is_up():
        assert process.poll() is None, "the hub's log is in the captured output"
        with suppress(requests.ConnectionError):
            return Student(addresses[0], "").request("GET", f"{addresses[0]}/hub/health").ok

    family = {process}
    try:
        wait_until(is_up)
        family.update(process.children())  # the proxy would outlive a hub that crashed
        yield addresses[0], process
    finally:
        with suppress(psutil.NoSuchProcess):
            family.update(process.children(recursive=True))
            process.terminate()
        deadline = time.monotonic() + 20
        while any(map(is_alive, family)) and time.monotonic() < deadline:
            time.sleep(0.1)
        for straggler in filter(is_alive, family):
            straggler.kill()
        process.wait()


def test_each_student_gets_a_copy_and_keeps_their_edits(hub, root, tmp_path):
    address, process = hub
    anna, nikos = students = Student(address, "anna"), Student(address, "nikos")
    for student in students:
        student.log_in()
    original = (root / "notebooks/el/00_start.ipynb").read_bytes()
    for student in students:
        assert student.landing_page() == f"/lab/tree/{LESSON}"
        folder = tmp_path / student.name / "my-course"
        assert (tmp_path / student.name / LESSON).read_bytes() == original
        assert (folder / "exercises/el").is_dir() and not (folder / "solutions").exists()
        assert folder.stat().st_mode & 0o077 == 0
    listening = [
        connection.laddr.ip
        for member in (process, *process.children(recursive=True))
        for connection in member.net_connections()
        if connection.status == psutil.CONN_LISTEN
    ]
    assert listening == ["127.0.0.1"] * 5  # the hub, the proxy and its API, two servers

    notebook = anna.read(LESSON)
    notebook["cells"][0]["source"] = notes = "Οι σημειώσεις της Άννας"
    anna.save(LESSON, notebook)
    assert nikos.read(LESSON)["cells"][0]["source"] != notes
    assert (tmp_path / "nikos" / LESSON).read_bytes() == original

    for student in students:
        student.stop_server()
    # Anna deletes a lesson and names a script unluckily; Nikos's home takes neither the
    # course nor Jupyter's runtime files, as when it is full.
    (deleted := tmp_path / "anna/my-course/notebooks/el/06_sputnik.ipynb").unlink()
    (tmp_path / "anna/random.py").write_text("raise SystemExit", encoding="utf-8")
    for blocked in (tmp_path / "nikos/my-course", next(tmp_path.glob("nikos/**/runtime"))):
        blocked.rename(blocked.with_name("old"))
        blocked.touch()
    for student in students:
        student.log_in()
    assert anna.landing_page() == f"/lab/tree/{LESSON}"
    assert anna.read(LESSON)["cells"][0]["source"] == notes
    assert deleted.exists()
    assert nikos.landing_page() == "/lab"
    assert nikos.read("old/notebooks/el/00_start.ipynb")["cells"]


@pytest.fixture
def environment(monkeypatch, tmp_path):
    """Let a test change the process's environment and language."""
    monkeypatch.setattr(os, "environ", {"PATH": os.environ["PATH"], "HOME": str(tmp_path)})
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    yield os.environ
    set_language("en")


@pytest.fixture
def configure(root, tmp_path, environment):
    def load(**settings):
        path = department(root, tmp_path, **settings)
        return runpy.run_path(path, {"get_config": Config})["c"]

    return load


@pytest.fixture
def launch(monkeypatch, environment):
    """Run the launcher up to the start of the server; give the server's command."""

    def run(*flags):
        commands = []
        monkeypatch.setattr(sys, "argv", ["hub", *flags])
        monkeypatch.setattr(os, "execv", lambda _, command: commands.append(command))
        launcher._main()
        (command,) = commands
        return command

    return run


def test_the_shipped_hub_admits_one_group_by_their_own_passwords(configure):
    from jupyterhub.app import JupyterHub
    from jupyterhub.auth import PAMAuthenticator
    from jupyterhub.spawner import LocalProcessSpawner

    config = configure()
    app, authenticator = JupyterHub(config=config), PAMAuthenticator(config=config)
    assert (app.authenticator_class, app.spawner_class) == (PAMAuthenticator, LocalProcessSpawner)
    assert authenticator.allowed_groups == {"course"}
    assert not (authenticator.allow_all or authenticator.allow_existing_users)
    assert not (authenticator.admin_users or authenticator.create_system_users)
    assert app.bind_url.startswith("http://127.0.0.1:")


def test_a_mistyped_language_is_refused_when_the_hub_starts(configure):
    with pytest.raises(ValueError, match="'gr' is not one of en, el"):
        configure(LANGUAGE="gr")


def test_solutions_and_the_spawners_own_folder(configure, launch, environment, tmp_path):
    flags = configure(SOLUTIONS=True).Spawner.cmd[4:]
    environment["JUPYTERHUB_ROOT_DIR"] = "~/work"
    command = launch(*flags, "--debug")
    assert "--debug" in command and not set(flags) & set(command)
    assert (tmp_path / "work/my-course/solutions/en").is_dir()
    assert environment["JUPYTERHUB_DEFAULT_URL"].endswith("/notebooks/en/00_start.ipynb")


def test_the_server_starts_after_an_unforeseen_error(launch, environment, capsys):
    assert "jupyterhub.singleuser" in launch("--lang=gr")
    assert "JUPYTERHUB_DEFAULT_URL" not in environment
    assert "'gr' is not one of" in capsys.readouterr().err
