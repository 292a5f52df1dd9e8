"""Layout and feature MCMC: one CUDA C source, and a launcher for each kind of processor."""
