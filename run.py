"""Set the course up in .venv, then run it. This needs nothing but Python 3.11 or later.

python run.py lab [--lang el]    open the course in JupyterLab
python run.py test [ARGS]        run every check; with ARGS, only pytest with those
python run.py site --out DIR     write the course as a static web site
python run.py WORD ...           any other coursekit command; try --help
"""

import hashlib
import io
import os
import platform
import re
import signal
import subprocess
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SCRIPTS = PYTHON.parent
OLDEST_PYTHON = (3, 11)

# The course's catalogues cannot be read before it is installed, so the Greek stands here.
MESSAGES = {
    "installing": (
        "Installing the course in .venv. This happens once, and takes a few minutes.",
        "Το μάθημα εγκαθίσταται στον φάκελο .venv. Αυτό γίνεται μία φορά και θέλει λίγα λεπτά.",
    ),
    "optional": (
        "Going on without {}, which could not be installed here. One lesson uses it, and will "
        "tell you what to do.",
        "Η εγκατάσταση συνεχίζεται χωρίς το {}, που δεν μπόρεσε να εγκατασταθεί εδώ. Το "
        "χρησιμοποιεί ένα μόνο μάθημα, το οποίο θα σας πει τι να κάνετε.",
    ),
    "old": (
        "The course needs Python 3.11 or later, and this is {}. Install a newer one from "
        "python.org, open a new terminal, and run this again.",
        "Το μάθημα χρειάζεται Python 3.11 ή νεότερη, ενώ αυτή είναι η {}. Εγκαταστήστε μια νεότερη "
        "από το python.org, ανοίξτε νέο τερματικό και δώστε ξανά την εντολή.",
    ),
    "incomplete": (
        "The rest of the course is not beside run.py. Unpack the whole zip file, and run this in "
        "the folder that it makes.",
        "Το υπόλοιπο μάθημα δεν βρίσκεται δίπλα στο run.py. Αποσυμπιέστε ολόκληρο το αρχείο zip "
        "και δώστε την εντολή μέσα στον φάκελο που θα δημιουργηθεί.",
    ),
    "failed": ("The installation failed.", "Η εγκατάσταση απέτυχε."),
    "disk": (
        "The disk is full. Free about 2 GB, and run this again.",
        "Ο δίσκος γέμισε. Ελευθερώστε περίπου 2 GB και δώστε ξανά την εντολή.",
    ),
    "long path": (
        "This folder's path is too long. Move the folder to a place such as C:\\course, and run "
        "this again.",
        "Η διαδρομή του φακέλου είναι πολύ μεγάλη. Μεταφέρετέ τον σε μια θέση όπως C:\\course και "
        "δώστε ξανά την εντολή.",
    ),
    "separator": (
        "Python cannot be set up in a folder with : or ; in its path (a Mac shows : as /). Rename "
        "that folder, and run this again.",
        "Η Python δεν εγκαθίσταται σε φάκελο με : ή ; στη διαδρομή του (ο Mac δείχνει το : ως /). "
        "Μετονομάστε τον φάκελο και δώστε ξανά την εντολή.",
    ),
    "busy": (
        "Another program is using the course's files. Shut JupyterLab and VS Code down, and run "
        "this again.",
        "Ένα άλλο πρόγραμμα χρησιμοποιεί τα αρχεία του μαθήματος. Κλείστε το JupyterLab και το "
        "VS Code και δώστε ξανά την εντολή.",
    ),
    "permission": (
        "Files cannot be written here. Close any program that uses this folder, or move it into "
        "your home folder, and run this again.",
        "Εδώ δεν μπορούν να γραφτούν αρχεία. Κλείστε όποιο πρόγραμμα χρησιμοποιεί τον φάκελο ή "
        "μεταφέρετέ τον στον προσωπικό σας φάκελο, και δώστε ξανά την εντολή.",
    ),
    "venv": (
        "This Python lacks its venv module. On Debian or Ubuntu, type: sudo apt install "
        "python3-venv. Then run this again.",
        "Από αυτή την Python λείπει το venv. Σε Debian ή Ubuntu γράψτε: sudo apt install "
        "python3-venv. Ύστερα δώστε ξανά την εντολή.",
    ),
    "certificate": (
        "The package server's certificate was refused. Check the computer's date, sign in to the "
        "Wi-Fi or try another network, and run this again.",
        "Το πιστοποιητικό του διακομιστή πακέτων απορρίφθηκε. Ελέγξτε την ημερομηνία του "
        "υπολογιστή, συνδεθείτε στο Wi-Fi ή δοκιμάστε άλλο δίκτυο, και δώστε ξανά την εντολή.",
    ),
    "network": (
        "The package server could not be reached. Check the network or the proxy, and run this "
        "again.",
        "Δεν ήταν δυνατή η σύνδεση με τον διακομιστή πακέτων. Ελέγξτε το δίκτυο ή τον proxy και "
        "δώστε ξανά την εντολή.",
    ),
    "wheel": (
        "The package {} has no ready-built version for {}. The course needs a 64-bit Python 3.11 "
        "to 3.15 (3.12 or later on Windows on Arm), and on a Mac, macOS 13 or later. Install such "
        "a Python from python.org and run this with it, or use Colab.",
        "Το πακέτο {} δεν διατίθεται έτοιμο για {}. Το μάθημα χρειάζεται Python 3.11 έως 3.15 των "
        "64 bit (3.12 ή νεότερη σε Windows με Arm) και, σε Mac, macOS 13 ή νεότερο. Εγκαταστήστε "
        "μια τέτοια Python από το python.org και δώστε την εντολή με αυτήν, ή δουλέψτε στο Colab.",
    ),
    "unknown": (
        "The lines above say why. If they do not help, delete the folder .venv, which holds none "
        "of your work, and run this again.",
        "Οι παραπάνω γραμμές εξηγούν γιατί. Αν δεν βοηθούν, σβήστε τον φάκελο .venv, που δεν "
        "περιέχει δική σας δουλειά, και δώστε ξανά την εντολή.",
    ),
}
# How the installers word each cause. The order matters: without a network, pip finds no wheel.
SIGNS = {
    "disk": r"No space left|not enough space|quota exceeded|(WinError|os error) 112\b",
    "long path": r"Long Path|name too long|(WinError|os error) 206\b",
    "separator": r"contains the PATH separator",
    "busy": r"used by another process|(WinError|os error) 32\b",
    "permission": r"Permission denied|Read-only file|not permitted|(WinError|os error) 5\b",
    "venv": r"ensurepip|No module named '?venv",
    "certificate": r"CERTIFICATE_VERIFY_FAILED|invalid peer certificate",
    "network": r"Retrying \(|Connection\w*Error|ProxyError|timed out|HTTP error|Could not fetch",
}
NO_WHEEL = r"(?:No matching distribution found for|The user requested \(constraint\)) ([\w.-]+)"


def message(key: str, *details: str) -> str:
    is_greek = re.search(r"--lang[ =]el\b", " ".join(sys.argv)) is not None
    return MESSAGES[key][is_greek].format(*details)


def explain(output: str, *, server_answers: bool) -> str:
    """The cause of a failed installation, and its remedy."""
    for cause, signs in SIGNS.items():
        if re.search(signs, output):
            return message(cause)
    lacking = re.search(NO_WHEEL, output)
    if not lacking:
        return message("unknown")
    machine = f"Python {platform.python_version()}, {sysconfig.get_platform()}"
    # pip says the same of a server that refuses everything as of a wheel that does not exist.
    return message("wheel", lacking[1], machine) if server_answers else message("network")


def attempt(*command: object) -> str:
    """Run a command. Return what it said if it failed, and otherwise nothing."""
    try:
        done = subprocess.run([str(word) for word in command], cwd=ROOT, capture_output=True)
    except OSError as error:
        return str(error)
    output = (done.stdout + done.stderr).decode("utf-8", "replace").strip()
    return (output or f"exit status {done.returncode}") if done.returncode else ""


def give_up_on(output: str, *, server_answers: bool = True) -> None:
    if output:
        cause = explain(output, server_answers=server_answers)
        last_lines = "\n".join(output.splitlines()[-25:])
        sys.exit(f"{last_lines}\n\n{message('failed')} {cause}")


def install(*arguments: str, precompile: bool = False) -> str:
    """uv is much faster, but only pip reads pip's settings for a proxy or a mirror."""
    common = ["install", "--constraint", "constraints.txt", *arguments]
    for_uv = ["--python", str(PYTHON), *(["--compile-bytecode"] if precompile else [])]
    if not attempt(PYTHON, "-m", "uv", "pip", *common, *for_uv):
        return ""
    return attempt(PYTHON, "-m", "pip", *common, "--disable-pip-version-check", "--retries=2")


def requirements(for_authors: bool) -> "tuple[list[str], list[str]]":
    """Those without which nothing works, and those that single lessons need."""
    import tomllib  # an older Python must get as far as its message

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = project["dependencies"] + (extras["dev"] if for_authors else [])
    needed = [text for text in wanted if re.split(r"[^\w-]", text)[0] not in extras["lessons"]]
    return needed, extras["lessons"]


def link_the_course() -> None:
    """Name this folder in the editable install by a relative path, which is plain ASCII.

    Before 3.12.4, Python reads that file in the locale's encoding, and may die of a Greek name.
    """
    for link in VENV.glob("[Ll]ib/**/site-packages/*coursekit.pth"):
        depth = len(link.parent.relative_to(ROOT).parts)
        link.write_text("/".join([".."] * depth) + "\n", encoding="ascii")


def make_environment(*, has_served: bool) -> None:
    """Make .venv, unless there is a sound one."""
    # After a failed installation, the student may have come back with another Python.
    same_python = "" if has_served else f"; assert sys.version == {sys.version!r}"
    if attempt(PYTHON, "-c", "import sys, pip" + same_python):
        clear = ["--clear"] if (VENV / "pyvenv.cfg").exists() else []
        give_up_on(attempt(sys.executable, "-m", "venv", *clear, VENV))


def set_up(for_authors: bool) -> None:
    """Install what is missing, unless nothing has changed since the last time."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest = hashlib.sha256(wanted).hexdigest()
    stamp = VENV / "installed.txt"
    done = stamp.read_text(encoding="utf-8").split() if stamp.exists() else []
    is_installed = digest in done and ("dev" in done or not for_authors)
    # An update of the system may have removed or replaced the Python behind .venv.
    if is_installed and not attempt(PYTHON, "-c", "import typer"):
        return
    print(message("installing"), file=sys.stderr)
    link_the_course()
    make_environment(has_served=bool(done))
    wheels = ("--only-binary", ":all:")
    server_answers = not install(*wheels, "uv")
    needed, optional = requirements(for_authors)
    give_up_on(install(*wheels, *needed, precompile=True), server_answers=server_answers)
    for package in optional:
        if install(*wheels, package, precompile=True):
            print(message("optional", package), file=sys.stderr)
    failure = install("--no-deps", "--editable", ".")
    link_the_course()
    give_up_on(failure, server_answers=False)
    stamp.write_text(digest + (" dev" if for_authors else ""), encoding="utf-8")


def succeeds(*command: object) -> bool:
    return subprocess.call([str(word) for word in command], cwd=ROOT, stdout=sys.stderr) == 0


def test(arguments: "list[str]") -> int:
    checks: list[tuple[object, ...]] = [
        (PYTHON, "-m", "ruff", "check"),
        (PYTHON, "-m", "ruff", "format", "--check"),
        (PYTHON, "-m", "mypy"),
        (PYTHON, "-c", "from importlinter.cli import lint_imports_command as run; run()"),
    ]
    passed = [succeeds(*check) for check in ([] if arguments else checks)]
    workers = str(min(os.cpu_count() or 1, 4))
    pytest = [str(PYTHON), "-m", "pytest", "-n", workers, "--dist", "loadscope", *arguments]
    # The workers fill the cores already, and threads within them would only wait on each other.
    status = subprocess.call(pytest, cwd=ROOT, env={"OPENBLAS_NUM_THREADS": "1", **os.environ})
    if not all(passed):
        print("ruff, mypy or the import rules failed; see the top of this output.", file=sys.stderr)
    return status or int(not all(passed))


def speak_utf8() -> None:
    """Make every Python that we start agree on this folder's name, whatever the locale."""
    if isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="replace")  # a pipe on Windows is not
    with suppress(UnicodeDecodeError):  # on Linux a name may be in the locale's own encoding
        os.fsencode(ROOT).decode("utf-8")
        os.environ.setdefault("PYTHONUTF8", "1")


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(message("old", platform.python_version()))
    speak_utf8()
    if not arguments:
        sys.exit(__doc__)
    if not all((ROOT / name).exists() for name in ("pyproject.toml", "constraints.txt")):
        sys.exit(message("incomplete"))
    try:
        set_up(for_authors=arguments[0] in ("test", "build", "site"))
    except OSError as error:
        give_up_on(str(error))
    if arguments[0] == "test":
        return test(arguments[1:])
    # iCloud marks the files in .venv as hidden, and Python then ignores the link to the course.
    if sys.platform == "darwin":
        os.environ.setdefault("PYTHONPATH", str(ROOT))
    command = [str(PYTHON), "-m", "coursekit", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab to handle
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
