"""The call to calamine. This also runs as a script, so it imports nothing of Pumpwright's."""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

TOO_LARGE = "too large"
START = b"\0sheets\0"  # a site's start-up script may print before it
_MEMORY = 2 * 10**9


def sheets(content: bytes, max_rows: int, max_cells: int) -> list[tuple[str, Any, Any, bool]] | str:
    """Each worksheet's name, rows, merged cells and visibility; or what is wrong."""
    import python_calamine as calamine

    found = []
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        for index, about in enumerate(workbook.sheets_metadata):
            if about.typ != calamine.SheetTypeEnum.WorkSheet:
                continue
            sheet = workbook.get_sheet_by_index(index)
            last_row, last_column = sheet.end or (0, 0)
            max_cells -= (last_row + 1) * (last_column + 1)
            if last_row > max_rows + 1000 or max_cells < 0:
                return TOO_LARGE
            visible = about.visible == calamine.SheetVisibleEnum.Visible
            rows = sheet.to_python(skip_empty_area=False)
            found.append((about.name, rows, sheet.merged_cell_ranges or [], visible))
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        return str(error) or type(error).__name__
    return found


if __name__ == "__main__":
    if sys.platform == "linux":  # macOS counts reserved address space, and Windows has no such call
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    sys.stdout.flush()
    sys.stdout.buffer.write(START)
    pickle.dump(sheets(sys.stdin.buffer.read(), *map(int, sys.argv[1:])), sys.stdout.buffer)
