"""Upper bounds on MED and MPD at unit mean energy."""

import math


def med_bound(m: int) -> float:
    """MED² ≤ 2M/(M−1), the mean squared distance; the simplex reaches it when M ≤ 2K+1.

    >>> round(med_bound(4), 3)
    1.633
    """
    return math.sqrt(2 * m / (m - 1))


def mpd_bound(k: int, m: int) -> float:
    """With full diversity MPD ≤ (2M/((M−1)K))^(K/2), by the arithmetic and geometric means.

    >>> round(mpd_bound(2, 4), 3)
    1.333
    """
    return (med_bound(m) / math.sqrt(k)) ** k
