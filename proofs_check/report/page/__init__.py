"""The HTML page of a run, part by part."""
