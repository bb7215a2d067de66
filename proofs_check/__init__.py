"""Mechanical checks of claims about network design games."""
