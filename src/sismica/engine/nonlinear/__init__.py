"""Gravity, pushover and time history of frames with hinges, struts, soil and contact."""
