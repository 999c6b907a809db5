"""One comparison with a reference value."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    quantity: str
    reference: float
    ours: float
    source: str
    tolerance: float | None  # relative; None for a figure that is only reported
    digit: float = 0.0  # the reference's last printed digit, where the problem accepts that much

    @property
    def difference(self):
        return self.ours / self.reference - 1

    @property
    def passes(self):
        return self.tolerance is None or abs(self.ours - self.reference) <= max(
            self.tolerance * abs(self.reference), self.digit
        )


def series(quantity, references, ours, source, tolerance):
    """Rows for the first few of a sequence of results, numbered from 1."""
    return [Row(quantity.format(n), value, ours[n - 1], source, tolerance) for n, value in enumerate(references, 1)]
