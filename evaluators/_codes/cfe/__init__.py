"""The manuals of Mexico's Comisión Federal de Electricidad (wind 2008, earthquake 2015), as restated by Granados Soto.

Equation numbers are those of that thesis.
"""
