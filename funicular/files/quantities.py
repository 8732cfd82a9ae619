"""The earlier home of `tidy`, from which the web page still imports it."""

from funicular.core.model.quantities import tidy as tidy
