"""The two engines, and the relaxation that brings rules into their search."""
