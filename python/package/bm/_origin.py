"""What an object remembers of the Python data that it was made from."""

import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ._foreign import is_a


class Origin(NamedTuple):
    """Its fields are named in pickles, so they may only be added to."""

    labels: Any = None
    """The pandas index of the rows. From a pickle it is a range or a list."""
    is_set: bool = False
    """Whether the rows came in no order."""
    floats: Mapping[str, Fraction] = {}
    """For the columns of a table, the first float that is not whole."""
    gaps: Mapping[str, tuple[int, str]] = {}
    """For the columns of a table, the row and the text of the first missing value."""

    def stored(self) -> dict[str, Any]:
        """The fields that are set. They hold no index, whose pickle only some releases of pandas open."""
        fields = {name: own for name, own in self._asdict().items() if name != "labels" and own}
        if is_a(self.labels, "pandas", "RangeIndex"):
            fields["labels"] = range(self.labels.start, self.labels.stop, self.labels.step)
        elif is_a(self.labels, "pandas", "Index"):
            fields["labels"] = self.labels.tolist()
        elif self.labels is not None:
            fields["labels"] = self.labels
        return fields


def same_labels(a: Any, b: Any) -> bool:
    pandas = sys.modules.get("pandas")
    if pandas is None:
        return list(a) == list(b)
    if isinstance(a, pandas.Index) and isinstance(b, pandas.Index):
        return bool(a.equals(b))
    # Both go the way of a pickle, which forgets their types.
    return bool(pandas.Index(list(a)).equals(pandas.Index(list(b))))
