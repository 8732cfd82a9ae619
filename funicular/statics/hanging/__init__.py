"""The shape that hangs, or stands, without bending.

`conditions` is the way in, and gives the equations. Loads that keep their size and their x have closed forms, in
`fixed_loads`. The others need the shooting method, in `following_loads`. `span` defines the words that all of them use.
"""
