"""Excel and OpenDocument workbooks, which are turned into text in another process."""

import json
import subprocess
import sys
import tempfile

from paper_repro.data.formats import sheet
from paper_repro.data.formats.common import MAX_UNPACKED, choose, library
from paper_repro.data.options import ReadOptions
from paper_repro.data.wording import quoted


def sheet_as_text(content: bytes, options: ReadOptions, notes: list[str]) -> bytes:
    library("python_calamine", "a workbook")
    wanted = [] if options.key is None else [options.key]
    command = [sys.executable, "-P", "-X", "utf8", sheet.__file__, *wanted]
    with tempfile.TemporaryFile() as output:
        failed = subprocess.run(command, input=content, stdout=output, stderr=subprocess.DEVNULL)
        output.seek(0)
        names, _, text = output.read(MAX_UNPACKED).partition(b"\n")
        if failed.returncode or output.read(1):
            raise ValueError("the workbook is damaged, locked or too large; save the sheet as CSV")
    every, filled = json.loads(names)
    notes.append(f"read the sheet {quoted(choose(options.key, every, filled, 'sheet'))}")
    return text
