"""Recompute every row of docs/validation.md: `python -m benchmarks.validation [--check] [--only NAME]`."""

import argparse
import sys

from benchmarks.validation._manual import MANUAL, chapters, manual, stale, table_text, unexplained


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.validation", description=__doc__)
    parser.add_argument("--check", action="store_true", help="verify the manual, and write nothing")
    parser.add_argument("--only", metavar="NAME", help="print the tables of one module, and write nothing")
    parser.add_argument("--redesign", action="store_true", help="first search again for the two redesigns")
    options = parser.parse_args()
    if options.redesign:
        from benchmarks.validation.redesigns import search

        search()
    found = chapters(options.only)
    faults = unexplained(found)
    if options.only:
        print("\n".join(table_text(table) for chapter in found for table in chapter.tables))
    elif options.check:
        faults += stale(MANUAL.read_text(encoding="utf-8"), found)
    elif skipped := [chapter.missing for chapter in found if chapter.missing]:
        faults.append(f"The manual was not written. It needs: {', '.join(skipped)}.")
    elif not faults:
        MANUAL.write_text(manual(found), encoding="utf-8", newline="\n")
    for fault in faults:
        print(fault, file=sys.stderr)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
