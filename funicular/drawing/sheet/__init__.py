"""What every drawing is made with: canvas, labels, scales, symbols and layout. Internal."""
