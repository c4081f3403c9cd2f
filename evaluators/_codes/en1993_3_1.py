"""Wind drag of a triangular lattice. EN 1993-3-1:2006, Annex B."""

import numpy as np

from stackopt.evaluators._core.arrays import Array, Mask

CRITICAL_REYNOLDS = 4e5
MOST_SOLIDITY = 0.6  # beyond it a face is no longer a lattice
ROUND_BAR, FLAT_BAR = 1.2, 2.0  # cf of one bar alone
_C1, _C2 = 1.9, 1.4

UNCONFIRMED = "EN 1993-3-1 Annex B: the drag of flat-sided bars in a face, and of single bars."


def drag_coefficient(solidity: Array, is_round: Mask, reynolds: Array) -> Array:
    """cf of the whole tower, on the area that a bar has in one face of this solidity. B.2.2.2.

    The reduction for flat-sided bars in an oblique wind is not taken. A supercritical tube may draw more in the
    lesser wind at which it is still subcritical, and then takes that force.
    """
    flat = 1.76 * _C1 * (1.0 - _C2 * solidity + solidity**2)
    subcritical = _C1 * (1.0 - _C2 * solidity) + (_C1 + 0.875) * solidity**2
    supercritical = 1.9 - np.sqrt((1.0 - solidity) * (2.8 - 1.14 * _C1 + solidity))
    slower = subcritical * (CRITICAL_REYNOLDS / reynolds) ** 2
    tube = np.where(reynolds > CRITICAL_REYNOLDS, np.maximum(supercritical, slower), subcritical)
    return np.where(is_round, tube, flat)
