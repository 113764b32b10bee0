"""A program that turns a workbook on its input into text, which is then read as text is.

A tiny workbook can stand for billions of cells, and calamine ends the process if it cannot
allocate them. So it runs here, apart and within limits. The argument is the sheet, if one was
asked for. The output is a line of JSON with the names of all sheets and of those that were read
and have cells. If there is just one of these, it follows, with tabs between its cells.
"""

import csv
import io
import json
import sys
from contextlib import suppress

MEMORY, SECONDS = 2**30, 15


def main(wanted: list[str]) -> None:
    from python_calamine import CalamineWorkbook

    with suppress(ImportError, ValueError):  # not on Windows, and never above a limit in force
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {n: book.get_sheet_by_name(n) for n in book.sheet_names if wanted in ([], [n])}
    filled = [name for name, sheet in sheets.items() if sheet.height]
    print(json.dumps([book.sheet_names, filled]))
    writer = csv.writer(sys.stdout, delimiter="\t", lineterminator="\n")
    for row in sheets[filled[0]].to_python(skip_empty_area=False) if len(filled) == 1 else ():
        writer.writerow(
            str(cell).removesuffix(".0") if isinstance(cell, float) else " ".join(str(cell).split())
            for cell in row
        )


if __name__ == "__main__":
    main(sys.argv[1:])
