"""What every part shares: descriptions, geometry, numerical methods, and the solution with its verdict."""
