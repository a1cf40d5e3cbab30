"""Published benchmarks. One record feeds the tests, `ringfem verify` and the docs."""
