"""The colours of all pictures."""

# These differ in lightness and are used with different dashes, so greyscale loses nothing.
BLACK, WHITE, GREY, PALE = "#1a1a1a", "#ffffff", "#858585", "#d9d9d9"
SLATE, AMBER, BLUE, RED = "#555555", "#f9b84a", "#0b4f9e", "#c4281c"
