"""From the users to one base station."""

from core.channels.scma import ScmaChannel


class Uplink(ScmaChannel):
    """y = Σ_j h_j·x_j + n, with an independent gain for each user, resource and antenna."""

    kind = "uplink"
    direction = "Uplink"
    description = "The users send from different places, so each fades independently on each resource."
    per_user = True
