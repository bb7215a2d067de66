"""Graph files: a parser for each format, and the rules that turn any graph into a game."""
