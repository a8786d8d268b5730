"""From a grammar's text to one tree, the `Script`."""
