"""Fast paths that hold only under plain fair sharing, when all players have one target."""
