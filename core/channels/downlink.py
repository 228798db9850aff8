"""From one base station to a user."""

from core.channels.scma import ScmaChannel


class Downlink(ScmaChannel):
    """y = h·Σ_j x_j + n, with an independent gain for each resource and antenna."""

    kind = "downlink"
    direction = "Downlink"
    description = "The base station sends the sum of all codewords, so on each resource they fade together."
    per_user = False
