"""What JupyterHub runs as the student, in place of ``jupyterhub-singleuser``.

``python -m coursekit.hub [--lang en|el] [--solutions]`` makes or updates the student's folder, then
becomes their server, opened on lesson 00. Other flags go to the server.
"""

import argparse
import os
import sys
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path

import typer

from coursekit._terminal import DEFAULT_FOLDER, prepare_folder

__all__: list[str] = []


def _main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m coursekit.hub", description=__doc__, allow_abbrev=False
    )
    parser.add_argument("--lang", help="The language to open the course in.")
    parser.add_argument("--solutions", action="store_true", help="Add the worked solutions.")
    options, server_flags = parser.parse_known_args()
    # The hub passes Spawner.notebook_dir and Spawner.default_url in these two variables.
    root = Path(os.environ.get("JUPYTERHUB_ROOT_DIR") or "~").expanduser()
    os.environ["JUPYTERHUB_ROOT_DIR"] = str(root)
    try:
        first = prepare_folder(root / DEFAULT_FOLDER, options.lang, options.solutions)
    except Exception as error:  # the student needs their server to put it right
        if not isinstance(error, typer.Exit):  # which has given its reason already
            traceback.print_exc()
        # The home may be full, and Jupyter does not start unless it can write its runtime files.
        with suppress(OSError):
            os.environ["JUPYTER_RUNTIME_DIR"] = tempfile.mkdtemp(prefix="jupyter-")
    else:
        os.environ["JUPYTERHUB_DEFAULT_URL"] = f"/lab/tree/{DEFAULT_FOLDER}/{first}"
    # The kernel must be this environment's, whatever else the student has registered.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    # The hub watches this process id. -P keeps a student's own random.py out of the server.
    os.execv(sys.executable, [sys.executable, "-P", "-m", "jupyterhub.singleuser", *server_flags])


if __name__ == "__main__":
    _main()
