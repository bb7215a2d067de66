"""Claims about network design games, and the engine that checks them. See docs/claims.md."""

import lazy_loader

# The stub beside this file lists the public names. Each loads on first use, since sympy is slow to.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
