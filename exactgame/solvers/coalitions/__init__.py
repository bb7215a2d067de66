"""Players who move together, and the subsidies that stop them."""
