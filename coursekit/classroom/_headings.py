"""What the heading of a column says that it holds."""

import re
from functools import lru_cache

from coursekit.classroom._tabular import folded

# Greek capitals such as Α and Μ are often typed as the Latin ones that look the same.
_LOOK_ALIKE = str.maketrans("αβεζηικμνορτυχ", "abezhikmnoptyx")
_WHOSE = r"\b(του|τησ|φοιτητ\w*|σπουδαστ\w*|τριασ|τρια|students?|s)\b"


def key(heading: str) -> str:
    """A heading as it is compared: Α.Μ., ΑΜ and am are one."""
    return re.sub(r"[\W_]", "", folded(heading)).translate(_LOOK_ALIKE)


def vocabulary(**headings: str) -> dict[str, str]:
    """The kind of each heading, from lists of headings by kind."""
    return {key(text): kind for kind, texts in headings.items() for text in texts.split(",")}


# From the best kind of id to the least good.
ID_KINDS = ("sis", "number", "id", "login", "code", "identifier", "email")
NAME_KINDS = ("full", "family", "given")
_PEOPLE = vocabulary(
    sis="SIS User ID, SIS ID",
    number="student id, id number, student id number, student number, student no, reg no, "
    "registration number, registration no, matriculation number, org defined id, ΑΜ, ΑΕΜ, ΑΓΜ, "
    "Αριθμός Μητρώου, Αρ. Μητρώου, Αριθ. Μητρώου, Αριθμ. Μητρώου, Α. Μητρώου, Αρ. Μητρ., Μητρώο, "
    "Αριθμός Ειδικού Μητρώου, Αριθμός Γενικού Μητρώου, Αριθμός Φοιτητικού Μητρώου, Αριθμός ID, "
    "Κωδικός Μητρώου, Αριθμός Φοιτητή, Αναγνωριστικός αριθμός, Arithmos Mitroou",
    id="id",
    login="username, user, user id, login, login id, SIS Login ID, Όνομα χρήστη, Χρήστης",
    code="Κωδικός, student code",
    identifier="identifier, Αναγνωριστικό",
    email="email, email address, mail, Διεύθυνση ηλεκτρονικού ταχυδρομείου, Διεύθυνση email, "
    "Ηλεκτρονικό ταχυδρομείο, Ηλ. ταχυδρομείο, Ηλεκτρονική διεύθυνση, Ιδρυματικό email, "
    "Ακαδημαϊκό email, Διεύθυνση ηλ. ταχυδρομείου",
    full="full name, student, student name, sortable name, name surname, surname name, "
    "name and surname, surname and name, first name surname, first name last name, "
    "last name first name, Ονοματεπώνυμο, Ονομ/νυμο, Ονομ/μο, Ον/μο, Ον/νυμο, Ονοματ/μο, "
    "Πλήρες όνομα, Επώνυμο Όνομα, Όνομα Επώνυμο, Επώνυμο και Όνομα, Όνομα και Επώνυμο, "
    "Επίθετο Όνομα, Όνομα Επίθετο, Επώνυμο Όνομα Πατρώνυμο, Φοιτητής, Φοιτητής/τρια, "
    "Φοιτητής/Φοιτήτρια, Σπουδαστής, Στοιχεία φοιτητή, Onomateponymo",
    family="surname, last name, family name, last, Επώνυμο, Επίθετο, Eponymo",
    given="name, first name, given name, given names, forename, first, Όνομα, Μικρό όνομα, Onoma",
    father="father's name, Πατρώνυμο, Όνομα πατρός, Όνομα πατέρα, Μητρώνυμο, Όνομα μητρός",
    language="language, lang, preferred language, Γλώσσα",
    role="role, roles, Ρόλος, Ρόλοι, Ιδιότητα, Δικαιώματα, Τύπος χρήστη",
    status="status, enrolment status, enrollment status, Κατάσταση, Κατάσταση εγγραφής",
    serial="Α/Α, no, nr",
)


def kind_in(words: dict[str, str], heading: str) -> str:
    """The kind of a heading such as "Α.Μ. φοιτητή (υποχρεωτικό)", or ""."""
    text = folded(heading)
    outside = re.sub(r"\(.*?\)|\[.*?\]", " ", text)
    for spelling in (text, outside, re.sub(_WHOSE, " ", outside)):
        if key(spelling) in words:
            return words[key(spelling)]
    # A heading in two languages, such as "Επώνυμο / Surname".
    halves = {words.get(key(half), "") for half in re.split(r"/| - ", outside)}
    return halves.pop() if len(halves) == 1 else ""


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> str:
    """The kind of a column that is about a person, or ""."""
    if len(heading) > 100:
        return ""
    if re.fullmatch(r"(διευθυνση|ηλ)\D* ?ταχυδρομειου?", folded(heading)):  # often shortened
        return "email"
    return kind_in(_PEOPLE, heading)
