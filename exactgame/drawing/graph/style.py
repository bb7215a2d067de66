"""The pens and sizes of a game's edges and nodes."""

from exactgame.drawing.colours import AMBER, BLACK, GREY, PALE, RED
from exactgame.drawing.scene import Pen

STATE_PEN = Pen(BLACK, 1.7)
UNUSED_PEN = Pen(GREY, 0.9, (4, 2.5))
FADED_PEN = Pen(PALE, 0.6)
SUBSIDY_PEN = Pen(AMBER, 10)
DEVIATION_PEN = Pen(RED, 2.6, (2.6, 2.2))
NODE_RADIUS = 4.2
SINK_RADIUS = 6.0
RING_RADIUS = 8.0
