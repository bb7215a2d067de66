"""The colours of all pictures."""

# These differ in lightness and are used with different dashes, so greyscale loses nothing.
BLACK, WHITE, GREY, PALE = "#1a1a1a", "#ffffff", "#858585", "#d9d9d9"
SLATE, AMBER, BLUE, RED = "#555555", "#f9b84a", "#0b4f9e", "#c4281c"
# Routes also have markers of their own. None is near AMBER or RED, which mean something else.
ROUTE_COLOURS = (
    "#0072b2", "#b8620a", "#00875f", "#b5479b", "#3aa5dc", "#5b2d90", "#7f8c00", "#6b4226",
)  # fmt: skip
