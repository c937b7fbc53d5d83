"""Whether a new plan is worth the change, and how it best takes over from the old one."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.planning.queueing import mean_delay
from cmat_sumo.planning.zone_plan import Stream, ZonePlan

# A change disturbs a cycle or two, so the new plan must promise this share less delay.
_LEAST_GAIN = 0.25
_SAMPLES = 64


def is_worth_changing(old: ZonePlan, new: ZonePlan) -> bool:
    """Judged on the flows that the new plan was made for."""
    flows = {stream.id: stream.flow for stream in new.streams}
    return _delay(new, flows) < (1 - _LEAST_GAIN) * _delay(old, flows)


def _delay(plan: ZonePlan, flows: dict[str, float]) -> float:
    total = 0.0
    for stream in plan.streams:
        flow, size = flows.get(stream.id, 0.0), stream.platoon_size
        # Without a window a lane lives on what the others leave, which is about a turn a cycle.
        headway = stream.green / size if size else 0.0
        total += flow * mean_delay(flow, headway, max(size, 1), plan.cycle)
    return total


def in_step_with(old: ZonePlan, new: ZonePlan, now: float) -> ZonePlan:
    """The new plan, shifted so that its windows best match those that are booked already."""
    times = now + np.linspace(0.0, old.cycle, _SAMPLES)
    shifts = np.linspace(0.0, new.cycle, _SAMPLES, endpoint=False)
    before = {stream.id: _is_open(stream, old.cycle, times) for stream in old.streams}
    agreement = np.zeros(_SAMPLES)
    for stream in new.streams:
        if stream.id in before:
            after = _is_open(stream, new.cycle, times - shifts[:, None])
            agreement += stream.flow * (after & before[stream.id]).sum(axis=1)
    shift = float(shifts[agreement.argmax()])
    shifted = (replace(one, offset=(one.offset + shift) % new.cycle) for one in new.streams)
    walks = (replace(one, offset=(one.offset + shift) % new.cycle) for one in new.walks)
    return replace(new, streams=tuple(shifted), walks=tuple(walks))


def _is_open(stream: Stream, cycle: float, times: NDArray[np.float64]) -> NDArray[np.bool_]:
    return (times - stream.offset) % cycle < stream.green
