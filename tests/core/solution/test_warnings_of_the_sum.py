"""Warnings on loads that never act together."""

import funicular as fn


def test_uplift_that_no_combination_has_is_laid_to_the_sum():
    winds = [fn.DistributedLoad(down=-6, case="north"), fn.DistributedLoad(down=-5, case="south")]
    combinations = {name: {"dead": 1, name: 1.5} for name in ("north", "south")}
    cable = fn.Cable(span=20, length=22, loads=[fn.DistributedLoad(down=10), *winds], combinations=combinations)
    [said] = fn.solve(cable).warnings
    assert said.startswith("All the loads together") and "inside out" in said
