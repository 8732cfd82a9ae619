"""The shape that hangs, or stands, without bending."""
