"""Prints results as Markdown tables, and remembers the targets that were missed."""

missed: list[str] = []


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def row(*cells: str | float) -> None:
    print("| " + " | ".join(map(_shown, cells)) + " |", flush=True)


def bullets(title: str, lines: list[str]) -> None:
    """Prints a list under a table, unless it is empty."""
    if lines:
        print(f"\n{title}:\n", *(f"- {line}" for line in lines), sep="\n", flush=True)


def _shown(cell: str | float) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:,.0f}" if isinstance(cell, int) or cell >= 100 else f"{cell:.{2 if cell < 10 else 3}g}"


def require(is_met: bool, target: str) -> None:
    if not is_met:
        missed.append(target)
