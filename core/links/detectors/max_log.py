"""The usual approximation of the message passing algorithm."""

from core.links.detectors.sum_product import SumProduct
from core.model.constellation import FloatArray


class MaxLog(SumProduct):
    """Sum-product with ln Σ exp(a) ≈ max a."""

    name = "max-log"
    title = "Max-log"
    description = "Message passing that keeps only the likeliest combination of codewords in each sum."
    max_log = True

    def marginal(self, logs: FloatArray, axis: int | tuple[int, ...]) -> FloatArray:
        return logs.max(axis=axis)
