"""What happens when players take turns to improve."""
