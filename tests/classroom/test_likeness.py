from coursekit.classroom import _likeness, _picking
from coursekit.classroom._assignment import Assignment

OWN = """
{0} = [night.radius * k for k in range(1, 9) if k % 2]
{1} = sum(x**2 / (1 + np.exp(-x)) for x in {0}) / len({0})
while {1} > 3 and not {0}[-1] < 0.25:
    {1} = max({1} - 1, min({0})) * np.tanh({1} / 7)
"""


def test_a_renamed_copy_and_the_public_solution_are_shown_but_a_common_idiom_is_not(worked):
    assignment = Assignment("Week", "salt", "en", True, _picking.pick("06"))
    common = "a = np.sqrt(1 - (R / (R + h))**2) * np.cos(np.radians(b)) / (4 * np.pi * r**2) + 1e3"
    code = {f"other{number}": [common] for number in range(10)}
    code |= {"first": [OWN.format("a", "b")], "second": ["# mine\n" + OWN.format("sizes", "mean")]}
    code |= {name: [worked("06")["night_heater = ..."]] for name in ("reader", "another")}
    found = _likeness.compare(assignment, code)
    assert found.pairs == [("first", "second", 1)]
    assert found.solutions == {"reader": ["06.night"], "another": ["06.night"]}
