"""How the scattered parts of the gains are correlated across dimensions.

The delay profiles are the numbers of Tables 7.7.2-1 to 7.7.2-3 of 3GPP TR 38.901, as Sionna transcribes them.
"""

import numpy as np

from core.model.constellation import ComplexArray, FloatArray

# fmt: off
PROFILES = {
    "tdl-a": (
        (0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242, 2.1718,
         2.4942, 2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586),
        (-13.4, 0, -2.2, -4, -6, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8, -11.3,
         -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7),
    ),
    "tdl-b": (
        (0, 0.1072, 0.2155, 0.2095, 0.287, 0.2986, 0.3752, 0.5055, 0.3681, 0.3697, 0.57, 0.5283, 1.1021,
         1.2756, 1.5474, 1.7842, 2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279, 4.7834),
        (0, -2.2, -4, -3.2, -9.8, -1.2, -3.4, -5.2, -7.6, -3, -8.9, -9, -4.8, -5.7, -7.5, -1.9, -7.6, -12.2,
         -9.8, -11.4, -14.9, -9.2, -11.3),
    ),
    "tdl-c": (
        (0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336, 1.2285,
         1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427, 8.6523),
        (-4.4, -1.2, -3.5, -5.2, -2.5, 0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7, -13.2,
         -13.9, -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8),
    ),
}
"""For each profile, the delays of its taps in units of the delay spread, and their powers in dB."""
# fmt: on

_ROUNDING = 1e-14  # an eigenvalue below this share of the largest is zero


def profile_correlation(profile: str, delay_spread: float, offsets: FloatArray) -> ComplexArray:
    """E[h(f + Δf)·h(f)*] = Σ_i p_i·exp(−j2π·Δf·τ_i), for offsets Δf in hertz and a delay spread in seconds.

    >>> abs(profile_correlation("tdl-c", 300e-9, np.array([0, 360e3, 720e3]))).round(2)
    array([1.  , 0.9 , 0.83])
    """
    delays, powers_db = map(np.array, PROFILES[profile])
    powers = 10 ** (powers_db / 10)
    return np.exp(-2j * np.pi * delay_spread * np.multiply.outer(offsets, delays)) @ (powers / powers.sum())


def lower_root(covariance: ComplexArray) -> ComplexArray:
    """A lower triangular F with F·Fᴴ = `covariance`, which may be singular.

    >>> abs(lower_root(np.ones((2, 2), complex))).round(9)
    array([[1., 0.],
           [1., 0.]])
    """
    values, vectors = np.linalg.eigh(covariance)
    root = vectors * np.sqrt(np.where(values > _ROUNDING * values[-1], values, 0))
    return np.linalg.qr(root.conj().T)[1].conj().T


def independent_modes(gaps: FloatArray, covariance: ComplexArray) -> tuple[FloatArray, FloatArray]:
    """Turn each pair's dimensions so that they fade independently.

    For squared distances `gaps` (K, pairs) and D = diag(d), these are the eigenvalues of D·R·D, which scale
    the scattered power, and the squared parts of d along its eigenvectors, which scale the line of sight.
    """
    distances = np.sqrt(gaps.T)
    values, vectors = np.linalg.eigh(distances[:, :, None] * covariance * distances[:, None])
    along = np.abs(np.einsum("pk,pkm->mp", distances, vectors)) ** 2
    return np.where(values > _ROUNDING * values[:, -1:], values, 0).T, along
