"""Numbers as text."""


def trimmed(value: float, decimals: int, at_least: int = 0) -> str:
    """A decimal number without the zeros at its end."""
    text = f"{value:.{decimals}f}"
    if decimals > at_least:
        keep = len(text) - decimals + at_least
        text = (text[:keep] + text[keep:].rstrip("0")).rstrip(".")
    return text[1:] if text[0] == "-" and not text.strip("-0.") else text
