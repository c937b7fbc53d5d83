"""Lets a human go who waits, through others, for nothing but the margin round a standing body."""

from cmat_sumo.control.admission.waits import is_locked
from cmat_sumo.control.ledger.claims import WideCrossing
from cmat_sumo.control.road_users.humans.arrivals import free_arrival
from cmat_sumo.control.road_users.humans.clearance import cuts_off_others, is_clear
from cmat_sumo.control.road_users.humans.wide_claims import (
    has_way_out,
    is_behind_unclaimed,
    wants_green,
    wide_claim,
)
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.track import Track

# Far longer than for an automated vehicle, which can be stopped part of the way.
LOCK_PATIENCE = 20.0
_TRY_EVERY_STEPS = 8


def claim_out_of_lock(scene: Scene, human: Track) -> WideCrossing | None:
    since = scene.now - LOCK_PATIENCE
    if human.still_since > since or scene.tick % _TRY_EVERY_STEPS:
        return None
    if is_behind_unclaimed(scene, human) or not wants_green(scene, human):
        return None
    arrival = free_arrival(scene, human)
    if not (is_locked(scene, human, since) and has_way_out(scene, human, arrival.time)):
        return None
    claim = wide_claim(scene, human, arrival)
    for one in claim.with_spares:
        one.ignores_margins = True
    is_safe = is_clear(scene, human, claim, 0.0) and not cuts_off_others(scene, human, claim)
    return claim if is_safe else None
