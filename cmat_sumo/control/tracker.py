"""Moves the tracks to where each frame shows them, and ends the bookings of those who are out."""

from cmat_sumo.control.approach import Approach
from cmat_sumo.control.escort import Escort
from cmat_sumo.control.gate import Gate
from cmat_sumo.control.ledger import Booking
from cmat_sumo.control.locator import Locator
from cmat_sumo.control.motion import STANDING_SPEED
from cmat_sumo.control.scene import Scene
from cmat_sumo.control.track import RETRY_INTERVAL, Track
from cmat_sumo.control.traffic import Controls, Mode
from cmat_sumo.network.graph import Zone
from cmat_sumo.observations import Frame, Vehicle


class Tracker:
    """Keeps the scene in step with the simulation."""

    def __init__(
        self,
        scene: Scene,
        gates: dict[Zone, Gate],
        locator: Locator,
        escort: Escort,
        controls: Controls,
    ) -> None:
        self._scene = scene
        self._gates = gates
        self._locator = locator
        self._escort = escort
        self._controls = controls
        self._vehicles: dict[str, Vehicle] = {}

    def update(self, frame: Frame) -> tuple[list[Track], list[Track]]:
        """Returns the tracks that have a trajectory, and the others that are bound for a zone."""
        scene, tracks = self._scene, self._scene.tracks
        # The ballistic update is the Euler one, seen half a step later.
        lead = scene.step / 2 if frame.ballistic else 0.0
        scene.now = now = frame.time + lead
        scene.tick += 1
        if frame.vehicles is not self._vehicles:
            self._take_roll(frame)
        booked, others, escorted = [], [], []
        for name, (lane, position, speed, route) in frame.sightings.items():
            track = tracks[name]
            track.last_speed = track.speed
            track.speed = speed
            track.lane_position = position = position + speed * lead
            if speed >= STANDING_SPEED:
                track.still_since = now
            if lane != track.lane or route != track.route:
                self._on_new_way(track, lane, route)
            elif track.stop and now >= track.next_check and not track.booking:
                track.next_check = now + RETRY_INTERVAL
                if self._locator.stop_changed(track):
                    self._relocate(track)
            track.position = position = track.lane_start + position
            if booking := track.booking:
                booking.position = position
                if position >= track.leaves_at or booking.progress:
                    self._check_leaving(track, booking)
            if track.trajectory:
                booked.append(track)
            elif track.escorted_until is not None:
                escorted.append(track)
            elif track.approach:
                others.append(track)
        scene.line_up(frame.queues)
        for track in escorted:
            if not self._escort.drive(track) and track.approach:
                others.append(track)
        return booked, others

    def release_all(self) -> None:
        while self._scene.tracks:
            self._lose(self._scene.tracks.popitem()[1])

    def _take_roll(self, frame: Frame) -> None:
        self._vehicles = frame.vehicles
        tracks = self._scene.tracks
        for name in sorted(tracks.keys() ^ frame.sightings.keys()):
            if name in tracks:
                self._lose(tracks.pop(name))
            else:
                tracks[name] = Track(name, frame.vehicles[name], self._controls, self._scene.now)

    def _lose(self, track: Track) -> None:
        if track.booking and track.position > 0:
            self._gates[track.way.zone].finish(track)
        elif track.booking:
            self._gates[track.way.zone].withdraw(track)
        if track.is_commanded:
            self._controls.forget(track.id)

    def _on_new_way(self, track: Track, lane: str, route: str) -> None:
        approach = track.approach
        unchanged = approach and route == track.route and not approach.change_within
        track.lane, track.route = lane, route
        start = track.way.start_of(lane, track.lane_start) if unchanged else None
        if start is None or (start >= 0 and not track.booking):
            self._relocate(track)
        else:
            track.lane_start = start

    def _relocate(self, track: Track) -> None:
        old, new = track.approach, self._locator.find(track)
        if old and track.booking:
            start = old.start_of(track.lane, track.lane_start)
            if start is not None and _still_valid(start, old, new):
                track.lane_start = start
                return
            if track.position < 0 or (new and new.zone is old.zone):
                self._gates[old.zone].withdraw(track)
            else:
                self._gates[old.zone].finish(track)
        self._locator.assign(track, new)
        if new is None and track.escorted_until is None:
            track.command(None, Mode.OWN)

    def _check_leaving(self, track: Track, booking: Booking) -> None:
        approach = track.way
        gate = self._gates[approach.zone]
        if booking.progress:
            booking.progress.record(self._scene.now, track.position, track.speed)
            if not booking.forced and track.can_hold(self._scene.step):
                gate.withdraw(track)
                return
        if track.position >= track.leaves_at:
            gate.finish(track)
            self._escort.begin(track)
            self._relocate(track)


def _still_valid(lane_start: float, old: Approach, new: Approach | None) -> bool:
    """Whether a new route leaves the booked way through the zone as it is."""
    if lane_start >= old.movement.length:
        return True
    if new is None or new.change_within or new.zone is not old.zone:
        return False
    links = new.movement.links
    same_way_there = lane_start >= 0 or new.offsets.keys() <= old.offsets.keys()
    return same_way_there and old.movement.links[-len(links) :] == links
