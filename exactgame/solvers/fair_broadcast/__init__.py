"""Fast paths that hold only for broadcast games with plain fair sharing."""
