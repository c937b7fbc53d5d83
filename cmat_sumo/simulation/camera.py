"""Results that release f03ccbf pickled name this class by this module."""

from cmat_sumo.simulation.records.camera import Photo as Photo
