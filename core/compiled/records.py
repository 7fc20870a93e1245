"""The records that all kernels share."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import array_of, record

i4, i8, f8 = np.int32, np.int64, np.float64

# A link joins nodes u and v, works with probability `up` and fails with probability `down`.
LINK = record(u=i4, v=i4, up=f8, down=f8, cost=f8)
Links = Annotated[NDArray[Any], array_of(LINK)]

# Kernels count their own work, so that one thread always does the same, however busy the machine is.
# A unit of work is about one state in one step of the frontier algorithm.
METER = record(work=i8, evaluations=i8)
Meters = Annotated[NDArray[Any], array_of(METER)]
WORK_A_SECOND = 40_000_000
