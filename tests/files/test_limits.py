"""Beyond a limit the command refuses, within a cap on its memory and processor time."""

import os
import subprocess
import sys
import zipfile

import ezdxf
import pytest
from openpyxl import Workbook

from funicular.core.model import limits

resource = pytest.importorskip("resource", reason="this system cannot cap a process")

ARCH = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\nhinges = ["crown"]\n'


def table(name):
    return f'{ARCH}[[loads]]\ntype = "table"\nfile = "{name}"\n'


def huge_file(folder):
    with (folder / "loads.csv").open("wb") as stream:
        stream.truncate(5_000_000_000)
    return table("loads.csv")


def many_rows(folder):
    (folder / "loads.csv").write_text("x,down\n" + "1,1\n" * 2 * limits.ROWS)
    return table("loads.csv")


def many_columns(folder):
    (folder / "loads.csv").write_text("x,down" + ",note" * 5000 + "\n1,1\n")
    return table("loads.csv")


def packed_workbook(folder):
    with (
        zipfile.ZipFile(folder / "loads.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(limits.WORKBOOK_BYTES // 10**6 + 1):
            part.write(b" " * 10**6)
    return table("loads.xlsx")


def far_cells(folder):
    book = Workbook()
    book.active.append(["x", "down"])
    for row in range(2, 2000):
        book.active.cell(row, 16_000).number_format = "0.0"
    book.save(folder / "loads.xlsx")
    return table("loads.xlsx")


def multiplying_blocks(folder):
    document = ezdxf.new()
    document.blocks.new("0").add_line((0, 0), (1, 1))
    for level in range(1, 10):
        block = document.blocks.new(str(level))
        for copy in range(10):
            block.add_blockref(str(level - 1), (copy, 0))
    document.modelspace().add_blockref("9", (0, 0))
    document.saveas(folder / "axis.dxf")
    return '[arch]\nfile = "axis.dxf"\n'


BEYOND = {
    "bytes": huge_file,
    "rows": many_rows,
    "columns": many_columns,
    "cells": far_cells,
    "bytes unpacked": packed_workbook,
    "with blocks opened": multiplying_blocks,
    "points": lambda _: f'[arch]\nshape = "spline"\npoints = {[[x, x % 2] for x in range(limits.AXIS_POINTS + 1)]}',
    "blocks": lambda _: ARCH.replace(
        'hinges = ["crown"]', "[masonry]\nthickness = 1\nweight = 1\nblocks = 1_000_000_000"
    ),
    "thrusts": lambda _: f"[form]\nspan = 5\nthrust = {list(range(1, limits.FAMILY + 2))}",
    "too deep": lambda _: "title = " + "[" * 100_000,
    "dotted parts": lambda _: "a." * 100_000 + "a = 1",
}


def capped(folder, text):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    (folder / "problem.toml").write_text(text)
    command = [sys.executable, "-m", "funicular", "solve", "problem.toml"]
    single = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(command, cwd=folder, env=single, capture_output=True, text=True, preexec_fn=cap, check=False)


@pytest.mark.parametrize("things", BEYOND)
@pytest.mark.sampled(5)
def test_beyond_a_limit(things, tmp_path):
    run = capped(tmp_path, BEYOND[things](tmp_path))
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert things in run.stderr


@pytest.mark.slow
def test_a_large_problem_within_the_limits(tmp_path):
    count = limits.AXIS_POINTS
    (tmp_path / "axis.csv").write_text(
        "x,y\n" + "".join(f"{20 * u},{16 * u * (1 - u)}\n" for u in (step / (count - 1) for step in range(count)))
    )
    (tmp_path / "loads.csv").write_text(
        "x,down\n" + "".join(f"{(step + 0.5) / 5000},0.002\n" for step in range(100_000))
    )
    run = capped(tmp_path, table("loads.csv").replace(ARCH, '[arch]\nshape = "polyline"\nfile = "axis.csv"\n'))
    assert run.returncode == 0, run.stderr
    assert run.stdout.split("Thrust H")[1].split()[:2] == ["125", "kN"]
