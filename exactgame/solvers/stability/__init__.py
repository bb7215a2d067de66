"""Is a state an equilibrium, and if not, who deviates?"""
