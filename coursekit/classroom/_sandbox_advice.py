"""Why notebooks cannot be confined on this machine, and the remedy."""

import sys
from pathlib import Path

from coursekit.i18n import gettext as _

_APPARMOR_SWITCH = Path("/proc/sys/kernel/apparmor_restrict_unprivileged_userns")
_CONTAINER_SIGNS = (Path("/.dockerenv"), Path("/run/.containerenv"))
# AppArmor lets bubblewrap make its namespaces, and then refuses the first thing done in them.
_APPARMOR_COMPLAINTS = ("setting up uid map: Permission denied", "loopback: Failed RTM_NEW")
_PROFILE = (
    "    echo 'abi <abi/4.0>, profile bwrap {program} flags=(unconfined) {{ userns, }}'"
    " | sudo tee /etc/apparmor.d/bwrap\n"
    "    sudo apparmor_parser -r /etc/apparmor.d/bwrap"
)


def missing() -> str:
    """For a machine without bubblewrap."""
    system: str = sys.platform
    if system == "darwin":
        return _(
            "Notebooks are confined by bubblewrap, which does not exist for macOS. Grade on Linux, "
            "in a virtual machine, or from an account that holds none of your files."
        )
    if system == "win32":
        return _(
            "Notebooks are confined by bubblewrap, which does not exist for Windows. Grade in "
            "WSL 2 with bubblewrap installed, or from an account that holds none of your files."
        )
    return _(
        "Notebooks are confined by bubblewrap, which is not installed. "
        "On Debian or Ubuntu, install it with: sudo apt install bubblewrap"
    )


def blocked(program: str, complaint: str) -> str:
    """For a bubblewrap that stopped with `complaint`."""
    opening = _("The program bubblewrap is installed, but cannot run: {complaint}")
    closing = _(
        "Until then nothing is graded, unless you pass --unconfined, which gives the students' "
        "code your access to files and to the network."
    )
    return "\n".join([opening.format(complaint=complaint), _remedy(program, complaint), closing])


def _remedy(program: str, complaint: str) -> str:
    is_in_container = any(sign.exists() for sign in _CONTAINER_SIGNS)
    sounds_like_apparmor = any(words in complaint for words in _APPARMOR_COMPLAINTS)
    if sounds_like_apparmor or (_is_apparmor_strict() and not is_in_container):
        advice = _(
            "AppArmor denies it user namespaces, as it does by default since Ubuntu 24.04. "
            "These two commands allow them for bubblewrap alone:"
        )
        return advice + "\n" + _PROFILE.format(program=Path(program).resolve())
    if is_in_container:
        return _(
            "This is a container, and it does not allow the namespaces that bubblewrap needs. "
            "Grade outside it, or in a container that has no network and holds nothing else."
        )
    return _(
        "It needs user namespaces, which a container or a setting of the kernel may forbid. Grade "
        "outside any container, or ask the administrator to allow them: the settings are "
        "user.max_user_namespaces and kernel.unprivileged_userns_clone."
    )


def _is_apparmor_strict() -> bool:
    try:
        return _APPARMOR_SWITCH.read_bytes().strip() == b"1"
    except OSError:
        return False
