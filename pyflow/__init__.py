"""Fast, exact maximum flows, minimum cuts and Gomory-Hu trees."""

from ._errors import (
    FormatError,
    InputError,
    InputTypeError,
    MissingDependencyError,
    NotFoundError,
    PyflowError,
    UnboundedFlowError,
)
from ._graph import Graph

__version__ = "0.1.0"
