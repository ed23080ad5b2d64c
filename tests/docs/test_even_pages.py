"""Half of the manual, so that two workers share it."""

import pytest

from tests.docs.pages import PAGES, cases
from tests.docs.runner import follow


@pytest.mark.parametrize("page", cases(PAGES[0::2]))
def test_its_examples_run(page):
    follow(page)
