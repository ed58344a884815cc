"""Internal. An instance as the arrays that kernels work on."""
