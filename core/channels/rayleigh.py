"""Fading with no line of sight."""

from core.channels.gaussian import GaussianGains


class Rayleigh(GaussianGains):
    """h ~ CN(0, 1), so that E[exp(−s|h|²)] = 1/(1 + s).

    >>> Rayleigh(antennas=2).factor(1.0)
    (0.25, -0.25)
    """

    name = "rayleigh"
    title = "Rayleigh fading"
    description = "There is no line of sight, so each dimension fades independently and sometimes deeply."

    def split(self) -> tuple[float, float]:
        return 0.0, 1.0
