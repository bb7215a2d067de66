"""Claims, the checks they are made of, and the code that runs them."""
