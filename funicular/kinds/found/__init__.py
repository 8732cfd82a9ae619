"""A structure whose form is found for given forces."""
