"""What every generator's shapes have to keep. Each problem's own tests check their structure."""

import hashlib

import pytest

import islands
from benchmarks.instances import written
from problems.core import catalogue, options
from problems.tables.files.delimited import format_csv
from tests.support.instances import offering

GENERATORS = offering("generate")
DIGESTS = {
    "agv": "e0ca87050da1",
    "assembly": "63a38fa0323b",
    "jobshop": "b672cd6c4300",
    "levelling": "554b237f7b83",
    "maintenance": "2e570f30830c",
    "nowait": "413c962203d7",
    "parallel": "3ead6c50b484",
    "project": "8ace35e9a01f",
}
"""The start of the SHA-256 of each default instance's tables, with seed 1."""


def shapes(name):
    return list(options.words_of(catalogue.find(name).generator_options_type, "shape"))


def digest(name, **recipe):
    kind = catalogue.find(name)
    tables = kind.generate(options.build(kind.generator_options_type, recipe), 1)
    return hashlib.sha256(b"".join(map(format_csv, tables.named.values()))).hexdigest()


@pytest.mark.parametrize("name", GENERATORS)
def test_a_generator_has_three_shapes_beside_its_default_and_all_differ(name):
    default, *others = (digest(name, shape=shape) for shape in shapes(name))
    assert default == digest(name)
    assert len({*others} - {default}) == len(others) >= 3


@pytest.mark.parametrize("name", DIGESTS)
def test_a_seed_keeps_its_default_instance(name):
    assert digest(name).startswith(DIGESTS[name])


@pytest.mark.parametrize(
    ("name", "shape"), [(name, shape) for name in GENERATORS for shape in shapes(name)[1:]]
)
def test_an_instance_of_each_shape_has_a_schedule(name, shape, tmp_path):
    instance = written(name, {"shape": shape}, tmp_path / "instance", seed=1)
    result = islands.solve(name, instance, epochs=2, islands=1, engine="local")
    assert result.feasible
    assert result.checked
