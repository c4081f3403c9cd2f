"""A module or package per standard and edition, a function per clause.

The standards' own texts were not read. Provisions follow published restatements, credited in each module.
"""
