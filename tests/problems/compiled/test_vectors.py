import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from problems.compiled import vectors
from problems.compiled.jit import kernel
from problems.compiled.vectors import WIDTH, load, store

NUMBERS = st.integers(-3, 3) | st.integers(-(2**31), 2**31 - 1)


@kernel
def computed(numbers, offset, number):
    one, other = load(numbers, offset), load(numbers, offset + WIDTH)
    rows = np.empty((9, WIDTH), np.int32)
    store(rows, 0, one + other)
    store(rows, WIDTH, one - number)
    store(rows, 2 * WIDTH, one * other)
    store(rows, 3 * WIDTH, (one < other) & number)
    store(rows, 4 * WIDTH, one >= number)
    store(rows, 5 * WIDTH, vectors.at_least(one, other))
    store(rows, 6 * WIDTH, vectors.at_most(one, number))
    store(rows, 7 * WIDTH, vectors.running_sums(one))
    store(rows, 8 * WIDTH, vectors.counting_from(offset) + vectors.filled_with(number))
    return rows, vectors.least(one), vectors.sign_bits(one)


@given(arrays(np.int32, 3 * WIDTH, elements=NUMBERS), st.integers(0, WIDTH), NUMBERS)
def test_vectors_compute_as_numpy_does(numbers, offset, number):
    one, other = numbers[offset:][: 2 * WIDTH].reshape(2, WIDTH).astype(np.int64)
    expected = [
        *(one + other, one - number, one * other),
        *(np.where(one < other, number, 0), np.where(one >= number, -1, 0)),
        *(np.maximum(one, other), np.minimum(one, number), one.cumsum()),
        np.arange(WIDTH) + offset + number,
    ]
    rows, least, signs = computed(numbers, offset, number)
    assert rows.tolist() == np.array(expected).astype(np.int32).tolist()
    assert least == one.min()
    assert signs == sum(2**lane for lane in range(WIDTH) if one[lane] < 0)
