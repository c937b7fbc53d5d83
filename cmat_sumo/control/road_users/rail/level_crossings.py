"""The level crossings that are shut, as obstacles on the roads over them."""

from cmat_sumo.control.tracking.obstacles import Obstacle
from cmat_sumo.control.tracking.scene import Scene
from cmat_sumo.control.tracking.wait_graph import SCENARIO


class LevelCrossings:
    """SUMO works them. A vehicle that we drive sees no signal, so a shut one is an obstacle."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        junctions = scene.geometry.network.junctions.values()
        self._barred = {
            junction.id: [link.source for link in junction.links if link.state != "M"]
            for junction in junctions
            if junction.is_level_crossing
        }

    def mark(self) -> None:
        scene = self._scene
        for name, lanes in self._barred.items():
            if scene.tracks and scene.world.is_barrier_down(name):
                for lane in lanes:
                    barrier = Obstacle(SCENARIO, lane.length, is_warning=True)
                    scene.obstacles.setdefault(lane.id, []).append(barrier)
