"""The mathematics of chapters 1 to 10, on NumPy alone.

The book's page on contributing says in which order to read it.
"""
