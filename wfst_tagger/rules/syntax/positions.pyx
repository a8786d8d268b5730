# distutils: extra_compile_args = -O0
"""What a context's position says. `positions.pxd` defines it, for Python and for Cython."""
