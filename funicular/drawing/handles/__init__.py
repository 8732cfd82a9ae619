"""What can be dragged on the page, for each kind of problem. Internal."""
