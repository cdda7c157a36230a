"""What the command line asks for, besides the sections."""

has_peers = True
#: The names of the natural or generated models to measure. With none, all are measured.
only: list[str] = []


def is_chosen(model: str) -> bool:
    return not only or model in only
