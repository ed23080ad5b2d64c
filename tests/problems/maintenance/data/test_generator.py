import pytest

from tests.support.instances import generated

pytestmark = pytest.mark.parametrize("seed", [1, 2, 3])


def fleet(seed, shape, **recipe):
    return generated("maintenance", seed, {"shape": shape, **recipe}).instance


def test_a_seasonal_load_peaks_at_twice_its_trough(seed):
    loads = [period.load for period in fleet(seed, "seasonal").periods]
    assert max(loads) > 2 * min(loads)


def test_a_few_giants_dwarf_the_other_units(seed):
    capacities = sorted(unit.capacity for unit in fleet(seed, "giants").units)
    assert capacities[-1] > 3 * capacities[-15]


def test_long_outages_take_a_quarter_of_the_year(seed):
    units = fleet(seed, "long-outages").units
    assert sum(unit.duration for unit in units) / len(units) > 52 / 4


def test_windows_and_groups_restrict_every_unit(seed):
    instance = fleet(seed, "windows")
    assert all(unit.group and len(instance.starts(unit)) <= 27 for unit in instance.units)
    assert len({unit.group for unit in instance.units}) < len(instance.units) / 2


def test_few_crews_are_spare(seed):
    def busy(instance):
        needed = sum(unit.crew * unit.duration for unit in instance.units)
        return needed / sum(period.crew for period in instance.periods)

    assert busy(fleet(seed, "standard", crews=True)) < 0.7 < busy(fleet(seed, "few-crews"))
