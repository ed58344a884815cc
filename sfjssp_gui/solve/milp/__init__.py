"""Internal. A `Question` becomes a `Programme` (formulation, then tightening), which a solver answers: see `engine`."""
