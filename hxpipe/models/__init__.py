"""What an exchanger is: axes, geometry tables, quantities and bounds, all declared."""
