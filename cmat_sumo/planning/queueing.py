"""An estimate of the delay that a window gives to random arrivals."""

import math

# Seconds over which a queue builds up. A finite span keeps overload comparable.
HORIZON = 900.0


def mean_delay(flow: float, headway: float, size: int, cycle: float) -> float:
    """Seconds a vehicle, for Poisson arrivals of `flow` an hour and `size` served each cycle.

    It is the wait for the window, plus the wait behind those that earlier windows left over.
    The latter is Miller's overflow queue, bent so that it meets the growing queue of an overload.
    """
    # The floor keeps a vanishing flow from dividing by zero.
    rate = max(flow / 3600, 1e-9)
    saturation = rate * cycle / size
    closed = cycle - (size - 0.5) * headway
    busy = min(saturation, 1.0) * (size - 0.5) * headway / cycle
    wait = closed**2 / (2 * cycle * (1 - busy))
    spill = math.exp(-1.33 * math.sqrt(size) * max(0.0, 1 / saturation - 1))
    served = HORIZON * size / cycle
    excess = saturation - 1
    left_over = served / 4 * (excess + math.sqrt(excess**2 + 4 * spill / served))
    return wait + left_over / min(rate, size / cycle)
