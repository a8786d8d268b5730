"""Machines, lattices and the flat tables that they are made of."""
