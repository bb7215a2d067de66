"""The claims of `enforce`."""
