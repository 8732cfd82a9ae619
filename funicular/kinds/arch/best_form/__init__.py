"""The axis that is best for several loadings."""
