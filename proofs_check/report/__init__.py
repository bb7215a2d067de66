"""The results of a run, each with its JSON, text and HTML."""
