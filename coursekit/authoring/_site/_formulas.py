"""The formula sheet. Each formula is its lesson's, letter for letter, and a test holds it so."""

from babel.numbers import get_decimal_symbol

from coursekit.constants import MODERN
from coursekit.i18n import N_
from coursekit.i18n import gettext as _

# By lesson: what a line says, then its formulas. A double backslash breaks a long one.
FORMULAS: dict[str, list[tuple[str, ...]]] = {
    "00": [
        (
            N_("Mean free path, for $n$ molecules of diameter $d$ in unit volume"),
            r"\ell = \frac{1}{\sqrt{2}\, \pi d^2 n}",
        ),
    ],
    "01": [
        (
            N_("Planck's law, over the hemisphere"),
            r"E_{b\lambda} = \frac{2\pi h c^2}{\lambda^5 \left(e^{x} - 1\right)}",
            r"x = \frac{hc}{\lambda k T}",
        ),
        (
            N_("Wien's law, with $b$ = 2898 µm K"),
            r"\lambda_\mathrm{peak}\, T = \frac{hc}{k\, x_\mathrm{peak}} = b",
        ),
    ],
    "02": [
        (
            N_("The Stefan-Boltzmann law"),
            r"E_b = \sigma T^4",
            r"\sigma = \frac{2\pi^5 k^4}{15 h^3 c^2}",
        ),
        (
            N_(r"Fraction emitted below the wavelength $\lambda$"),
            r"f(\lambda T) = \frac{1}{\sigma T^4} \int_0^{\lambda} E_{b\lambda}(\lambda') \, "
            r"d\lambda'",
        ),
        (N_("Solar flux at the distance $d$"), r"S = S_0 \left(\frac{1\ \mathrm{au}}{d}\right)^2"),
    ],
    "03": [
        (
            N_("Absorbed, reflected, transmitted; Kirchhoff's law"),
            r"\alpha_\lambda + \rho_\lambda + \tau_\lambda = 1",
            r"\varepsilon_\lambda = \alpha_\lambda",
        ),
        (
            N_(r"Total emissivity; for $\alpha$, take the source's temperature"),
            r"\varepsilon = \frac{\int_0^\infty \varepsilon_\lambda E_{b\lambda}(T)\, "
            r"d\lambda}{\sigma T^4}",
        ),
        (
            N_("A plate facing the Sun, insulated behind"),
            r"T = \left( \frac{\alpha}{\varepsilon}\, \frac{S}{\sigma} \right)^{1/4}",
        ),
    ],
    "04": [
        (
            N_("View factor between diffuse surfaces"),
            r"F_{12} = \frac{1}{A_1} \int_{A_1} \int_{A_2} \frac{\cos\beta_1 \cos\beta_2}{\pi "
            r"s^2} \, dA_2 \, dA_1",
        ),
        (N_("Reciprocity and the summation rule"), "A_1 F_{12} = A_2 F_{21}", r"\sum_j F_{1j} = 1"),
        (
            N_(r"A plate at the altitude $h$, facing a planet of angular radius $\beta_0$"),
            r"F = \sin^2\beta_0 = n^2",
            r"n = \frac{R}{R+h}",
        ),
        (
            N_("A small sphere near a planet"),
            r"F_{12} = \frac{1 - \cos\beta_0}{2} = \frac{1}{2}\left(1 - \sqrt{1 - n^2}\right)",
        ),
    ],
    "05": [
        (
            N_("Infrared flux of a planet of albedo $a$"),
            r"\varphi_E = \sigma T_e^4 = \frac{(1-a)\,S}{4}",
        ),
        (
            N_(r"The ground under one layer of emissivity $\varepsilon_a$"),
            r"T_s = T_e \left( \frac{2}{2 - \varepsilon_a} \right)^{1/4}",
        ),
    ],
    "06": [
        (
            N_(r"Heat balance; $Q_\mathrm{in}$ is the sum of the four loads"),
            r"m c\, dT/dt = Q_\mathrm{in} - \varepsilon A \sigma T^4",
        ),
        (
            N_("Sunlight and the Earth's infrared on a sphere of area $A$ and view factor $F$"),
            r"Q_\mathrm{sun} = \alpha S \pi r^2",
            r"Q_\mathrm{IR} = \varepsilon \varphi_E F A",
        ),
        (
            N_(r"Albedo, roughly, at the angle $\theta$ from noon"),
            r"Q_\mathrm{alb} = \alpha\, a S F A \max(\cos\theta, 0)",
        ),
        (
            N_("Equilibrium, and the time constant near $T_0$"),
            r"T = \left( \frac{Q_\mathrm{in}}{\varepsilon A \sigma} \right)^{1/4}",
            r"\tau = \frac{m c}{4 \varepsilon A \sigma T_0^3}",
        ),
        (N_("Period of a circular orbit"), r"P = 2\pi\sqrt{(R+h)^3/\mu}"),
    ],
    "07": [
        (
            N_(r"Share of the orbit in eclipse; none beyond $\beta^*$"),
            r"f = \frac{1}{\pi} \arccos\frac{\cos\beta^*}{\cos\beta}",
            r"\sin\beta^* = \frac{R}{R+h}",
        ),
        (
            N_("Drift of the ascending node, at the inclination $i$"),
            r"\frac{d\Omega}{dt} = -\frac{3}{2} J_2 \frac{2\pi}{P} "
            r"\left(\frac{R}{R+h}\right)^2 \cos i",
        ),
        (
            N_(r"Beta angle, with the Sun at the declination $\delta$"),
            r"\sin\beta = \cos\delta \sin i \sin(\Omega - \Omega_S) + \sin\delta \cos i",
        ),
        (
            N_("Fluxes on a flat face, outside the eclipse"),
            r"q_\mathrm{sun} = S \max(\hat n \cdot \hat s, 0)",
            r"q_\mathrm{IR} = \varphi_E F",
        ),
        (
            N_("What the face absorbs"),
            r"q_\mathrm{abs} = \alpha\,(q_\mathrm{sun} + q_\mathrm{alb}) + \varepsilon\, "
            r"q_\mathrm{IR}",
        ),
    ],
    "08": [
        (N_("Slant range at the elevation $e$"), r"d = \sqrt{(R+h)^2 - R^2\cos^2 e} - R\sin e"),
        (
            N_("Gain and beam width of a dish"),
            r"G = \eta\,\frac{4\pi A}{\lambda^2}",
            r"\theta_\mathrm{3dB} \approx 70^\circ\,\frac{\lambda}{D}",
        ),
        (
            N_("Free-space loss, and energy per bit over noise"),
            r"L = \left(\frac{4\pi d}{\lambda}\right)^2",
            r"\frac{E_b}{N_0} = \frac{C}{k T R_b}",
        ),
        (N_("Received power, with every term in decibels"), "C = P_t + G_t - L + G_r"),
        (
            N_("Bit error rate of uncoded BPSK; here the ratio is not in decibels"),
            r"\mathrm{BER} = \tfrac{1}{2}\,\mathrm{erfc}\sqrt{E_b/N_0}",
        ),
    ],
    "09": [
        (
            N_(r"Free molecular heating, at the angle $\gamma$ from head-on"),
            r"q = \tfrac{1}{2}\, \alpha_c\, \rho\, v^3 \cos\gamma",
        ),
        (
            N_("A radiator at $T_0$ that absorbs a further flux $q$"),
            r"T^4 = T_0^4 + \frac{q}{\varepsilon\sigma}",
        ),
    ],
    "10": [
        (N_("Net flux that a radiator rejects"), r"q = \varepsilon \sigma T^4 - q_\mathrm{abs}"),
        (
            N_(
                "The hot case, with $Q_h = 0$, gives the area $A_r$; the cold case gives the "
                "heater's power $Q_h$"
            ),
            r"Q_\mathrm{int} + Q_h = Q_\mathrm{loss} + A_r\, q",
        ),
        (
            N_("Swing of a heavy body of heat capacity $C$, from its stored energy $E$"),
            r"\Delta T \approx \frac{E_\mathrm{max} - E_\mathrm{min}}{C}",
        ),
    ],
    "11": [
        (
            N_("Balance of a node"),
            r"C_i \frac{dT_i}{dt} = Q_i + \sum_j G_{ij}\,(T_j - T_i) \\ + \sigma \sum_j "
            r"R_{ij}\,(T_j^4 - T_i^4) \\ + \sum_j (\dot m c)_{j \to i}\,(T_j - T_i)",
        ),
        (
            N_("Conductance of a bar and of a contact; exchange area"),
            "G = kA/L",
            "G = h_c A",
            r"R_{ij} = \varepsilon_i A_i B_{ij}",
        ),
        (
            N_("Gebhart factors of a grey enclosure"),
            r"B_{ij} = F_{ij}\,\varepsilon_j + \sum_k F_{ik}\,(1-\varepsilon_k)\,B_{kj}",
        ),
    ],
    "12": [
        (
            N_(r"Normal of a panel opened by $\gamma$ from a wall that faces $\hat u$"),
            r"\hat n = \hat u \cos\gamma + \hat z \sin\gamma",
        ),
        (
            N_("Efficiency of cells at $T_f$, which lose a share $k$ for each kelvin"),
            r"\eta = \eta_0 \left[ 1 - k\, (T_f - T_0) \right]",
        ),
        (
            N_("The opening whose worst beta angle is best"),
            r"\gamma^* = \arg\max_\gamma \, \min_\beta \, \bar q(\beta, \gamma)",
        ),
    ],
    "13": [
        (
            N_(r"Quaternion of a turn by $\psi$ about $\hat e$"),
            r"q = (\mathbf q,\ q_4) = \left( \hat e \sin\frac{\psi}{2},\ \cos\frac{\psi}{2} "
            r"\right)",
        ),
        (
            N_("Motion of a rigid body"),
            r"\frac{dq}{dt} = \frac{1}{2}\, q \otimes (\boldsymbol\omega, 0)",
            r"J \frac{d\boldsymbol\omega}{dt} = \mathbf M - \boldsymbol\omega \times J "
            r"\boldsymbol\omega",
        ),
        (
            N_("Fourier number of a square mesh, and the explicit scheme's limit"),
            r"\mathrm{Fo} = \frac{k\, \Delta t}{\rho c\, \Delta x^2}",
            r"\mathrm{Fo} \le 1/4",
        ),
        (
            N_("Kalman's gain, and the update by a reading $z$"),
            r"K = \frac{V_{xz}}{V_z}",
            r"x \leftarrow x + K (z - \bar z)",
        ),
    ],
}


def sheet(lessons: dict[str, str], language: str) -> str:
    """The page in MyST Markdown. `lessons` gives each lesson's title by its page."""
    introduction = _(
        "SI units and kelvin. A symbol means what it does in its own lesson. "
        "Printed, this page fills one side of A4.",
        language,
    )
    parts = ["# " + _("Formula sheet", language), introduction, _constants(language)]
    parts.append('<div class="formulas">')
    for page, title in lessons.items():
        parts += ["<div>", f"**[{title}]({page}.ipynb)**"]
        for label, *formulas in FORMULAS.get(page.rpartition("/")[2][:2], ()):
            line = r", \quad ".join(formulas)
            if r"\\" in line:
                line = r"\begin{aligned} &" + line.replace(r"\\", r"\\ &\quad") + r"\end{aligned}"
            parts += [_(label, language), f"$$ {line} $$"]
        parts.append("</div>")
    return "\n\n".join([*parts, "</div>\n"])


def _constants(language: str) -> str:
    values = [
        (r"\sigma", MODERN.sigma, "W/(m² K⁴)"),
        ("h", MODERN.planck, "J s"),
        ("c", MODERN.light_speed, "m/s"),
        ("k", MODERN.boltzmann, "J/K"),
        ("S_0", MODERN.solar_flux, "W/m²"),
        (r"\varphi_E", MODERN.earth_infrared, "W/m²"),
        ("a", MODERN.earth_albedo, ""),
        (r"\mathrm{au}", MODERN.astronomical_unit, "m"),
        ("R", MODERN.earth_radius, "m"),
        (r"\mu", MODERN.earth_mu, "m³/s²"),
        ("J_2", MODERN.earth_j2, ""),
    ]
    point = "{" + get_decimal_symbol(language) + "}"

    def typeset(value: float) -> str:
        digits, _e, power = f"{value:.4g}".replace(".", point).partition("e")
        return digits + (rf" \times 10^{{{int(power)}}}" if power else "")

    items = (f"${name} = {typeset(value)}$ {unit}" for name, value, unit in values)
    return " ".join(f'<span class="constant">{item}</span>' for item in items)
