"""Pictures of games and plots of results, as SVG, PNG or TikZ."""
