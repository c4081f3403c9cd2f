"""Structure in; checks, quantities and cost out. Pure, SI and batched: no files and no search.

Names that start with an underscore are private and change without notice.
"""
