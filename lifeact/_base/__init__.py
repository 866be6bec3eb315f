"""Argument checks, quadrature and notation: tools that know nothing of the rest of lifeact."""
