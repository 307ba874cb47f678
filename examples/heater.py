"""Own exercises in two languages, with a picture, a design and a written answer.

Try the file with ``coursekit check examples/heater.py``; docs/own-exercises.md explains it.
"""

from coursekit.constants import MODERN, ZERO_CELSIUS
from coursekit.practice import Design, Exercise, Given, Number, Requirement, Text, Written

EMISSIVITY = Given({"en": "Emissivity", "el": "Ικανότητα εκπομπής"}, "", 0.75, 0.9, 0.01)
IDLE = Given({"en": "Heat when idle", "el": "Θερμότητα σε αναμονή"}, "W", 5, 15, 0.5)
WORKING = Given({"en": "Heat at work", "el": "Θερμότητα σε λειτουργία"}, "W", 50, 90, 1)


def heater_power(g, kelvin):
    return g.emissivity * MODERN.sigma * g.area * kelvin**4 - g.idle


# The live check sends this function to the students, so it shares no code with an answer.
def requirements(g, area, heater):
    def celsius(power):
        return (power / (g.emissivity * MODERN.sigma * area)) ** 0.25 - ZERO_CELSIUS

    working = {"en": "Temperature at work", "el": "Θερμοκρασία σε λειτουργία"}
    idle = {"en": "Temperature when idle", "el": "Θερμοκρασία σε αναμονή"}
    return [
        Requirement(working, celsius(g.working), "°C", highest=40),
        Requirement(idle, celsius(g.idle + heater), "°C", lowest=-10),
        Requirement({"en": "Heater", "el": "Θερμαντήρας"}, heater, "W", highest=0.5 * g.working),
    ]


EXERCISES = [
    Exercise(
        name="idle_box",
        title={"en": "Keeping a box warm", "el": "Πώς μένει ζεστό ένα κουτί"},
        kind="calculation",
        points=3,
        statement={
            "en": """
                An insulated box of electronics loses heat only through a radiator that faces
                deep space.

                ![The box, its heater and its radiator](heater.svg)

                What heater power holds it at the given temperature while it is idle? Then explain
                why a larger radiator needs a stronger heater.
                """,
            "el": """
                Ένα μονωμένο κουτί ηλεκτρονικών χάνει θερμότητα μόνο από έναν ακτινοβολητή
                που βλέπει το βαθύ διάστημα.

                ![Το κουτί, ο θερμαντήρας και ο ακτινοβολητής του](heater.svg)

                Ποια ισχύς του θερμαντήρα το κρατά στη δοσμένη θερμοκρασία όσο είναι σε αναμονή;
                Έπειτα εξηγήστε γιατί ένας μεγαλύτερος ακτινοβολητής θέλει ισχυρότερο θερμαντήρα.
                """,
        },
        givens={
            "area": Given({"en": "Area", "el": "Εμβαδόν"}, "m²", 0.15, 0.3, 0.01),
            "emissivity": EMISSIVITY,
            "idle": IDLE,
            "celsius": Given({"en": "Temperature", "el": "Θερμοκρασία"}, "°C", -10, 10, 1),
        },
        parts=[
            Number(
                "idle_heater",
                "W",
                lambda g: heater_power(g, g.celsius + ZERO_CELSIUS),
                within=(10, 100),
                slips={
                    Text(
                        en="The idle electronics supply some of the heat.",
                        el="Τα ηλεκτρονικά σε αναμονή δίνουν μέρος της θερμότητας.",
                    ): lambda g: heater_power(g, g.celsius + ZERO_CELSIUS) + g.idle
                },
            ),
            Written(
                "idle_reason",
                {
                    "en": "At one temperature the radiated power grows with the area. The idle "
                    "heat stays the same, so the heater must supply all of the increase.",
                    "el": "Στην ίδια θερμοκρασία η ακτινοβολούμενη ισχύς αυξάνεται με το εμβαδόν. "
                    "Η θερμότητα σε αναμονή δεν αλλάζει, άρα όλη την αύξηση τη δίνει ο "
                    "θερμαντήρας.",
                },
            ),
        ],
        hints=[{"en": "Heat in equals heat out.", "el": "Όση θερμότητα μπαίνει, τόση βγαίνει."}],
    ),
    Exercise(
        name="sized_box",
        title={"en": "Radiator and heater", "el": "Ακτινοβολητής και θερμαντήρας"},
        kind="design",
        points=1.5,
        statement={
            "en": """
                Choose the radiator's area (0.05 to 0.5 m²) and the heater's power (0 to 60 W) for
                another such box. At work, with the heater off, it must stay at or below 40 °C.
                When idle, with the heater on, it must stay at or above −10 °C. The heater may
                take at most half the power of the box at work.
                """,
            "el": """
                Διαλέξτε το εμβαδόν του ακτινοβολητή (0,05 έως 0,5 m²) και την ισχύ του θερμαντήρα
                (0 έως 60 W) για ένα άλλο τέτοιο κουτί. Σε λειτουργία, με τον θερμαντήρα σβηστό,
                δεν πρέπει να ξεπερνά τους 40 °C. Σε αναμονή, με τον θερμαντήρα αναμμένο, δεν
                πρέπει να πέφτει κάτω από τους −10 °C. Ο θερμαντήρας μπορεί να καταναλώνει το πολύ
                τη μισή ισχύ του κουτιού σε λειτουργία.
                """,
        },
        givens={
            "working": WORKING,
            "idle": IDLE,
            "emissivity": EMISSIVITY,
        },
        parts=[
            Design(
                {
                    "sized_area": Given({"en": "Area", "el": "Εμβαδόν"}, "m²", 0.05, 0.5),
                    "sized_heater": Given({"en": "Heater", "el": "Θερμαντήρας"}, "W", 0, 60),
                },
                requirements,
            )
        ],
    ),
]
