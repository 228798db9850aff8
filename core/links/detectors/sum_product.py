"""The message passing algorithm (MPA), in plain NumPy and the log domain."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import numpy as np

from core.links.detectors.detector import Detector
from core.links.system import System
from core.model.constellation import ComplexArray, FloatArray


class SumProduct(Detector):
    """A resource tells user j: Σ exp(−|y − Σ_u h_u·x_u|²/N0) · Π_{u≠j} (u's message), over the others' x_u.

    A user tells each of its resources the product of what its other resources told it.
    """

    name = "sum-product"
    title = "Sum-product"
    description = "Message passing that adds up the probabilities of all combinations of codewords."
    max_log: ClassVar[bool] = False

    def beliefs(
        self, link: System, noise_power: float, gains: ComplexArray, received: ComplexArray
    ) -> FloatArray:
        (resources, m, users), frames = link.points.shape, len(received)

        def on_axis(values: np.ndarray, place: int, count: int) -> np.ndarray:
            return values.reshape(*values.shape[:-1], *(m if axis == place else 1 for axis in range(count)))

        tables = []  # log-likelihoods, with an axis for each user of the resource
        for resource in np.flatnonzero(link.graph.any(axis=1)):
            sharing = np.flatnonzero(link.graph[resource])
            gaps = received[:, :, resource].reshape(frames, -1, *[1] * len(sharing))
            for place, user in enumerate(sharing):
                faded = gains[:, :, resource, user, None] * link.points[resource, :, user]
                gaps = gaps - on_axis(faded, place, len(sharing))
            tables.append((resource, sharing, -(gaps.real**2 + gaps.imag**2).sum(axis=1) / noise_power))

        to_users, beliefs = np.zeros((frames, resources, users, m)), [np.zeros((frames, users, m))]
        for _ in range(link.iterations):
            to_resources = beliefs[-1][:, None] - to_users
            for resource, sharing, table in tables:
                priors = to_resources[:, resource, sharing]
                joint = table + sum(on_axis(priors[:, i], i, len(sharing)) for i in range(len(sharing)))
                for place, user in enumerate(sharing):
                    others = tuple(1 + axis for axis in range(len(sharing)) if axis != place)
                    message = self.marginal(joint, others) - priors[:, place]
                    to_users[:, resource, user] = message - message.max(axis=1, keepdims=True)
            beliefs.append(to_users.sum(axis=1))
        return np.stack(beliefs, axis=1)

    def kernel(self, link: System, frames: Any) -> Callable[..., None]:
        from core.links.compiled import mpa

        return partial(mpa.run, mpa.new_receiver(frames, link.iterations, self.max_log), frames)
