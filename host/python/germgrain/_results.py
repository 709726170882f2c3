"""What the calls give back: results that show as a report in a notebook, and warnings."""

import html
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from . import _host


class GermgrainWarning(UserWarning):
    """Something was assumed or skipped, or an estimate may not be trusted."""

    __module__ = "germgrain"


def caution(messages: Iterable[str], depth: int = 1) -> None:
    """Warns at the user's line, which is `depth` calls above the caller."""
    for message in messages:
        warnings.warn(message, GermgrainWarning, stacklevel=depth + 2)


class Results(dict[str, Any]):
    """A dict of results. A notebook shows its report."""

    __module__ = "germgrain"

    def __init__(self, values: Mapping[str, Any], report: _host.Report | str = "") -> None:
        super().__init__(values)
        self._report = report

    @property
    def html(self) -> str:
        """The report: a whole page, without scripts or links."""
        if not isinstance(self._report, str):
            self._report = self._report.html()
        return self._report

    def _repr_html_(self) -> str | None:
        # A frame keeps the page's styles and the notebook's apart.
        style = "width: 100%; height: 40em; border: 0; resize: vertical"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self.html)}"></iframe>' if self.html else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Results, (dict(self), self.html)
