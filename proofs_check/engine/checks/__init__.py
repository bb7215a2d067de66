"""One module for each kind of check that a claim can hold."""
