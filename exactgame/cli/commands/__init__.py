"""One module for each command, with its EXAMPLES, `configure` and `run`."""
