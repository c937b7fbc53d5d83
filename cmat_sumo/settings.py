"""Every setting of a run, in small groups."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The paper's parameters, in metres and seconds."""

    speed: float | None = None
    vehicle_length: float = 4.5
    tau_f: float = 1.0
    tau_c: float = 2.0
    tau_star: float = 10.0
    weight: float = 0.9
    max_cycle: float = 120.0


@dataclass(frozen=True, kw_only=True)
class Zoning:
    """Which junctions are controlled, and which of them share a zone."""

    junctions: tuple[str, ...] = ()
    groups: tuple[tuple[str, ...], ...] = ()
    join_distance: float = 40.0
    adjustment_length: float = 100.0


@dataclass(frozen=True, kw_only=True)
class Planning:
    """How plans are made."""

    model: str = "delay"
    solver: str = "auto"
    time_limit: float = 30.0


@dataclass(frozen=True, kw_only=True)
class Control:
    """Who decides the right of way."""

    policy: str = "cmat"
    fill: bool = True
    replan: bool = True


@dataclass(frozen=True, kw_only=True)
class Simulation:
    """How SUMO is run."""

    seed: int | None = None
    step_length: float | None = None
    backend: str = "libsumo"
    gui: bool = False
    automated: bool = False
    emissions: bool = False


@dataclass(frozen=True, kw_only=True)
class Settings:
    """All settings."""

    parameters: Parameters = field(default_factory=Parameters)
    zoning: Zoning = field(default_factory=Zoning)
    planning: Planning = field(default_factory=Planning)
    control: Control = field(default_factory=Control)
    simulation: Simulation = field(default_factory=Simulation)
