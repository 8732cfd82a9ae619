"""What the problems of one span share: a cable, a form and an arch."""

from funicular.core.model.fields import Places
from funicular.core.model.loads import DistributedLoad, FillLoad, PointLoad, PointLoads, TemperatureLoad
from funicular.core.model.problem import Supported
from funicular.core.model.record import shared_fields
from funicular.errors import InputError


@shared_fields
class OneSpan(Supported):
    """One member from A to B."""

    stations: Places = ()

    def _check_moving(self) -> None:
        if self.moving and self.moving.on:
            raise InputError("only a [structure] has a chord to choose; remove this key", "moving.on")


ALONG_A_SPAN = (PointLoad, PointLoads, DistributedLoad, FillLoad, TemperatureLoad)
