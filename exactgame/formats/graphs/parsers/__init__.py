"""A parser for each format of graph file."""
