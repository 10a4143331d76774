"""Crowd evacuation on floorplans.

>>> import muster
>>> result = muster.run("example:hall", seed=3, set={"people.speed": 1.1})
>>> result.summary["end"]
'all-out'
"""

from ._assessment import Assessment, imo
from ._errors import Error, IncompleteRunWarning, InputWarning, MissingFileError
from ._importing import Imported, import_plan
from ._improving import Improvements, improve
from ._native import VERSION
from ._plans import from_array, from_polygon
from ._result import Result
from ._running import Simulation, run
from ._scenario import Scenario, examples, load
from ._study import Study, study

__version__ = VERSION

__all__ = [
    "Assessment",
    "Error",
    "Imported",
    "Improvements",
    "IncompleteRunWarning",
    "InputWarning",
    "MissingFileError",
    "Result",
    "Scenario",
    "Simulation",
    "Study",
    "examples",
    "from_array",
    "from_polygon",
    "imo",
    "import_plan",
    "improve",
    "load",
    "run",
    "study",
]
