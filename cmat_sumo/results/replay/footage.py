"""Cuts a run's excerpt down to what a page can hold."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cmat_sumo.network.conflict_zone import Zone
from cmat_sumo.network.road_shapes import RoadShapes
from cmat_sumo.observations import Carriages, Size, person_label
from cmat_sumo.results.recording import Snapshot, shown_between
from cmat_sumo.results.replay.scenery import UNITS_A_METRE, area_of, ground
from cmat_sumo.results.run_data import RunData
from cmat_sumo.simulation.records.camera import Photo

# One road user at one instant takes up to 13 bytes.
MOST_POSES = 400_000
MOST_ZONES = 40
_FEWEST_INSTANTS = 2


class Footage(NamedTuple):
    """All of it is plain data. Instants are numbered by their place in `times`.

    A track is an unbroken sight of one road user: its `kind`, its `size`, whether it is a `tram`,
    its `first` instant, the `steps` of its x, y and heading from 0, and its `states`. Those, and
    each of the `lights`, are a list of changes, each with its instant.
    """

    times: list[float]
    grounds: list[dict[str, Any]]
    tracks: list[dict[str, Any]]
    lights: dict[str, list[tuple[int, str]]]


class _Seen(NamedTuple):
    instant: int
    row: int
    state: str


def footage(result: RunData, zones: Sequence[Zone], most_poses: int) -> Footage | None:
    """Of as many of the first `zones` as fit. If not even one does, the stretch is cut short."""
    excerpt = result.recording.excerpt if result.recording else ()
    photos = [one.photo for one in excerpt if one.photo]
    if len(photos) < _FEWEST_INSTANTS or not zones:
        return None
    poses = np.concatenate([photo.poses for photo in photos]).astype(float)
    starts = np.cumsum([0, *(len(photo.poses) for photo in photos)])
    kept, is_kept = [zones[0]], _is_near(poses, zones[0])
    for zone in zones[1:MOST_ZONES]:
        if (wider := is_kept | _is_near(poses, zone)).sum() > most_poses:
            break
        kept, is_kept = [*kept, zone], wider
    so_far = np.concatenate([[0], np.cumsum(is_kept)])[starts[1:]]
    count = max(int(np.searchsorted(so_far, most_poses, side="right")), _FEWEST_INSTANTS)
    graph, shapes = result.graph, RoadShapes(result.graph.network)
    adjustment = result.settings.zoning.adjustment_length
    grounds = [ground(graph, shapes, zone, adjustment) for zone in kept]
    heads = sorted({name for one in grounds for name in one["bars"]})
    shown = (shown_between(*pair).photo for pair in pairwise(excerpt[:count]))
    lights = [photo.lights for photo in shown if photo]
    return Footage(
        [round(one.time, 3) for one in excerpt[:count]],
        grounds,
        list(_tracks(excerpt[:count], photos, poses, is_kept.tolist())),
        {name: _changes([one.get(name, "") for one in lights]) for name in heads},
    )


def _is_near(poses: NDArray[np.float64], zone: Zone) -> NDArray[np.bool_]:
    (left, bottom, right, top), x, y = area_of(zone), poses[:, 0], poses[:, 1]
    return (left <= x) & (x <= right) & (bottom <= y) & (y <= top)


def _tracks(
    excerpt: Sequence[Snapshot],
    photos: Sequence[Photo],
    poses: NDArray[np.float64],
    is_kept: Sequence[bool],
) -> Iterator[dict[str, Any]]:
    sights: dict[tuple[str, str, Size], list[_Seen]] = {}
    row = 0
    for instant, (snapshot, photo) in enumerate(zip(excerpt, photos, strict=False)):
        names = [*snapshot.sightings, *map(person_label, photo.persons)]
        for name, size in zip(names, photo.sizes, strict=True):
            if is_kept[row]:
                kind = "human" if name in photo.humans else "vehicle"
                state = snapshot.states.get(name)
                seen = _Seen(instant, row, state.value if state else "")
                key = name, kind if name in snapshot.sightings else "person", size
                sights.setdefault(key, []).append(seen)
            row += 1
    whole = np.rint(poses * (UNITS_A_METRE, UNITS_A_METRE, 1)).astype(int)
    for (_, kind, size), found in sights.items():
        for _, group in groupby(enumerate(found), lambda entry: entry[1].instant - entry[0]):
            unbroken = [seen for _, seen in group]
            steps = np.diff(whole[[seen.row for seen in unbroken]], axis=0, prepend=0)
            steps[:, 2] = (steps[:, 2] + 180) % 360 - 180
            yield {
                "kind": kind,
                "size": [round(UNITS_A_METRE * metres) for metres in size],
                "tram": isinstance(size, Carriages),
                "first": unbroken[0].instant,
                "steps": steps.ravel().tolist(),
                "states": _changes([seen.state for seen in unbroken], unbroken[0].instant),
            }


def _changes(values: Sequence[str], first: int = 0) -> list[tuple[int, str]]:
    return [next(group) for _, group in groupby(enumerate(values, first), lambda one: one[1])]
