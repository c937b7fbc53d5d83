"""Times as SUMO writes them."""

_TIME_UNITS = (1, 60, 3600, 86400)


def parse_time(text: str) -> float:
    """Seconds, from seconds, H:M:S or D:H:M:S."""
    if ":" not in text:
        return float(text)
    parts = reversed(text.removeprefix("-").split(":"))
    seconds = sum(float(part) * unit for part, unit in zip(parts, _TIME_UNITS, strict=False))
    return -seconds if text.startswith("-") else seconds
