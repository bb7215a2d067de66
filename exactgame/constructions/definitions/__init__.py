"""The paper's graphs, stated a second time from its text, to hold the builders against.

The lemmas speak of gadgets, and assume that the whole graph has each of them and nothing else.
This package says what that means. It imports nothing from the rest of exactgame, and the
builders take nothing from it: shared code could share a fault. Nodes go by their documented names.
"""
