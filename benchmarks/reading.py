"""Reading large files, and refusing them. Each is read in a fresh process, for its peak memory."""

import datetime
import itertools
import json
import random
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from benchmarks.scoring import Score, peak_megabytes
from scm.errors import InputError
from scm.formats.cells.excel import write_sheets
from scm.formats.files import parse, read_file, serialise, survey
from scm.formats.reading import Reading

HEADER = ["Participant", "Supplies", "Input", "Impact", "Disruption probability", "Cost"]
REFUSAL_SECONDS, PREVIEW_SECONDS, MEGABYTES = 3, 3, 500
# Ten times the size may take this many times as long, in processor time, which other work disturbs less.
GROWTH = 15
Rows = Callable[[], Iterable[list[object]]]


def links(firms: int, each: int = 1, misspelt: int = 0, extra: int = 0) -> Iterator[list[object]]:
    """A list of firms with word-like names, of which each supplies some of 200 depots, and those one plant."""
    rng = random.Random(0)
    syllables = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]
    names = dict.fromkeys("".join(rng.choices(syllables, k=5)).title() + " works" for _ in range(firms - 201))
    yield [*HEADER, *(f"Remark {number}" for number in range(extra))]
    yield ["Plant", "", "", "", 0.01, ""]
    yield from ([f"Depot {number}", "Plant", "", 0.1, 0.01, 90] for number in range(200))
    for number, name in enumerate(names):
        for link in range(each):
            customer = f"Dpeot {number}" if number < misspelt else f"Depot {(number + link) % 200}"
            yield [name, customer, f"part {number % 997}", 0.5, 0.02, 10 + number % 90, *[1] * extra]


def as_typed(count: int) -> Iterator[list[object]]:
    """The same links in other words, with ratings, gaps and places, so that there are questions to ask."""
    yield ["Vendor", "Buyer", "Part", "Likelihood", "Cost to protect (£k)", "Country"]
    for n, (who, customer, part, *_, cost) in enumerate(itertools.islice(links(count), 2, None)):
        yield [who, customer, part, ("Low", "Medium", "High", "TBC")[n % 4], cost, f"Country {n % 40}"]


def as_paths(count: int) -> Iterator[list[object]]:
    yield ["Tier 2", "Tier 1", "Manufacturer"]
    yield from ([who, customer, "Plant"] for who, customer, *_ in itertools.islice(links(count), 202, None))


def as_indented(count: int) -> Iterator[list[object]]:
    yield ["Level", "Part number", "Description"]
    for n, (who, *_) in enumerate(itertools.islice(links(count), 1, None)):
        yield [n and 1 + (n - 1) % 5, f"P{n}", who]


def trade(count: int) -> Iterator[list[object]]:
    """Five years of imports and exports of many goods."""
    yield ["refYear", "flowDesc", "partnerDesc", "cmdDesc", "primaryValue", *(f"other {n}" for n in range(30))]
    for n in range(count):
        yield [
            2020 + n % 5,
            ("Import", "Export")[n // 5 % 2],
            f"Land {n // 10 % 100}",
            f"Good {n // 1000}",
            n + 1,
            *[0] * 30,
        ]


def records(count: int) -> Iterator[list[object]]:
    yield ["Supplier", "Start", "End"]
    for n in range(count):
        start = datetime.date(2015, 1, 1) + datetime.timedelta(n * 7919 % 3600)
        yield [f"Firm {n % 2000}", f"{start:%d/%m/%Y}", f"{start + datetime.timedelta(n % 30):%d/%m/%Y}"]


def repeated(row: list[object], cells: int, header: bool) -> Iterator[list[object]]:
    return itertools.chain([list[object](HEADER)] * header, itertools.repeat(row, cells // len(row)))


def as_csv(rows: Rows, path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(",".join(map(str, row)) + "\n" for row in rows())


def as_xlsx(rows: Rows, path: Path) -> None:
    """The sheet's XML is written directly, since openpyxl would take minutes."""
    path.write_bytes(write_sheets({"List": []}))
    with zipfile.ZipFile(path) as empty:
        parts = {name: empty.read(name) for name in empty.namelist() if "worksheets/" not in name}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>')
            for row in rows():
                cells = (
                    f'<c t="inlineStr"><is><t>{v}</t></is></c>' if isinstance(v, str) else f'<c t="n"><v>{v}</v></c>'
                    for v in row
                )
                sheet.write(f"<row>{''.join(cells)}</row>".encode())
            sheet.write(b"</sheetData></worksheet>")


def as_model(rows: Rows, path: Path) -> None:
    as_csv(rows, path)
    path.write_bytes(serialise(parse(path.read_bytes(), "list.csv").chain, path.name).content)


def crowded_model(path: Path) -> None:
    firm = {"echelon": 1, "states": ["operational", "disrupted"], "own": [0.9, 0.1], "inputs": []}
    firms = [{"name": f"Firm {number}", **firm} for number in range(180_000)]
    path.write_text(json.dumps({"format": 1, "name": "Crowd", "target": "Firm 0", "participants": firms}))


Writer = Callable[[Path], None]
# What, the file's ending, how to write it, and words of the refusal.
REFUSED: list[tuple[str, str, Writer, str]] = [
    ("a list of 400,000 participants", "csv", partial(as_csv, partial(links, 400_000)), "participants"),
    ("a list of 20,300, with 20 links each", "csv", partial(as_csv, partial(links, 20_300, 20)), "participants"),
    ("2,000 misspelt customers", "csv", partial(as_csv, partial(links, 20_000, misspelt=2000)), "no row of its own"),
    ("the same among 17,000", "csv", partial(as_csv, partial(links, 17_000, misspelt=2000)), "Did you mean"),
    ("a sheet of 400,000 participants", "xlsx", partial(as_xlsx, partial(links, 400_000)), "participants"),
    (
        "2.9 million cells and no header",
        "xlsx",
        partial(as_xlsx, partial(repeated, [1] * 100, 2_900_000, False)),
        "No row",
    ),
    (
        "2.9 million cells, all one link",
        "xlsx",
        partial(as_xlsx, partial(repeated, ["A", "B", "x", 1, 0, 1], 2_900_000, True)),
        "is repeated",
    ),
    ("a model file of 180,000 participants", "json", crowded_model, "participants"),
]
# What, the file's ending, its writer, and the settings of its 2,000 and its 20,000 participants.
READ: list[tuple[str, str, Callable[[Rows, Path], None], dict[str, int]]] = [
    ("a list", "csv", as_csv, {}),
    ("a list with 20 links each", "csv", as_csv, {"each": 20}),
    ("a sheet", "xlsx", as_xlsx, {}),
    ("a sheet of 145 columns", "xlsx", as_xlsx, {"extra": 139}),
    ("a model workbook", "xlsx", as_model, {}),
]
PREVIEWED: list[tuple[str, str, Callable[[Rows, Path], None], Callable[[int], Iterator[list[object]]]]] = [
    ("a list", "csv", as_csv, links),
    ("a list with open questions", "csv", as_csv, as_typed),
    ("a sheet with open questions", "xlsx", as_xlsx, as_typed),
    ("paths across columns", "csv", as_csv, as_paths),
    ("an indented bill of materials", "csv", as_csv, as_indented),
]


def previewed(path: Path) -> tuple[float, float]:
    """Seconds by the clock and on the processor, from an upload's bytes to its questions and its model."""
    content, start, busy = path.read_bytes(), time.perf_counter(), time.process_time()
    found = survey([(path.name, content)])
    assert found.found, found.problems
    return time.perf_counter() - start, time.process_time() - busy


def previewed_with_firms(path: Path) -> tuple[float, float]:
    """Seconds and megabytes. Records need a list to go with."""
    firms = b"Supplier,Customer\n" + b"".join(b"Firm %d,Plant\n" % number for number in range(2000))
    uploads, start = (
        [(path.name, path.read_bytes()), *[("firms.csv", firms)] * (path.stem == "records")],
        time.perf_counter(),
    )
    found = survey(uploads)
    assert found.found, found.problems
    return time.perf_counter() - start, peak_megabytes()


def read(path: Path) -> tuple[float, float, float, str]:
    """Seconds by the clock and on the processor, megabytes, and the refusal if there is one."""
    start, busy, refusal = time.perf_counter(), time.process_time(), ""
    try:
        read_file(path)
    except InputError as error:
        refusal = str(error)
    peak = peak_megabytes()
    return time.perf_counter() - start, time.process_time() - busy, peak, refusal


def whole_workbook(firms: int, path: Path) -> None:
    """With two options for every five firms, half of them second sources, and six outage records for each firm."""
    names = [f"Firm {number}" for number in range(firms)]
    customers = ["Plant" if number < 8 else names[number // 8 - 1] for number in range(firms)]
    sheets = {
        "Links": [["Supplier", "Customer", "Input", "Share", "Stock at customer (days)"]]
        + [[name, customers[n], f"Part {n // 2}", 0.5, 14] for n, name in enumerate(names)],
        "Products": [["Product", "Loss a day (k€)"], ["Plant", 100]],
        "Log": [["Supplier", "Start", "Duration (days)", "Output lost (%)"]]
        + [[name, f"{2015 + year}-03-01", 10 + year, 50] for name in names for year in range(6)],
        "Options": [["Option", "Applies to", "Input", "Days", "Share of need (%)", "One-off cost (k€)"]]
        + [[f"Stock {n}", customers[n], f"Part {n // 2}", 30, None, 50] for n in range(0, firms, 5)]
        + [[f"Contract {n}", customers[n], f"Part {n // 2}", None, 40, 80] for n in range(0, firms, 5)],
    }
    path.write_bytes(write_sheets(sheets))


def accepted(path: Path) -> tuple[float, float, float]:
    """Seconds by the clock and on the processor, and megabytes."""
    start, busy = time.perf_counter(), time.process_time()
    chain = read_file(path, Reading(accept=True)).chain
    assert len(chain.measures) > len(chain.participants) / 4
    return time.perf_counter() - start, time.process_time() - busy, peak_megabytes()


def apart(work: Callable[[Path], Any], path: Path) -> Any:
    """Files are written apart too, because a process starts with the peak memory of its parent."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(work, path).result()


def main() -> int:
    score = Score()
    with tempfile.TemporaryDirectory() as folder:
        for what, ending, write, words in REFUSED:
            apart(write, path := Path(folder, f"refused.{ending}"))
            seconds, _, peak, refusal = apart(read, path)
            assert words in refusal, refusal
            score.at_most(f"Refusing {what} ({path.stat().st_size / 1e6:.1f} MB)", seconds, REFUSAL_SECONDS, " s")
            score.at_most("  peak memory", peak, MEGABYTES, " MB")
        for what, ending, writer, settings in READ:
            runs = []
            for firms in (2000, 20_000):
                apart(partial(writer, partial(links, firms, **settings)), path := Path(folder, f"read.{ending}"))
                runs.append(apart(read, path))
            (_, small, *_), (seconds, large, peak, refusal) = runs
            assert not refusal, refusal
            score.note(f"Reading {what}, 20,000 participants ({path.stat().st_size / 1e6:.1f} MB)", f"{seconds:.3g} s")
            score.at_most("  processor time against 2,000 participants", large / small, GROWTH, " times")
            score.at_most("  peak memory", peak, MEGABYTES, " MB")
        for what, ending, writer, rows in PREVIEWED:
            runs = []
            for count in (2000, 20_000):
                apart(partial(writer, partial(rows, count)), path := Path(folder, f"previewed.{ending}"))
                runs.append(apart(previewed, path))
            (_, small), (seconds, large) = runs
            score.at_most(f"Previewing {what}, 20,000 links", seconds, PREVIEW_SECONDS, " s")
            score.at_most("  processor time against 2,000 links", large / small, GROWTH, " times")
        for rows in (trade, records):
            apart(partial(as_csv, partial(rows, 100_000)), path := Path(folder, f"{rows.__name__}.csv"))
            seconds, peak = apart(previewed_with_firms, path)
            score.at_most(f"Previewing 100,000 rows of {rows.__name__}", seconds, 5, " s")
            score.at_most("  peak memory", peak, MEGABYTES, " MB")
        runs = []
        for firms in (500, 5000):
            apart(partial(whole_workbook, firms), path := Path(folder, "whole.xlsx"))
            runs.append(apart(accepted, path))
        (_, small, _), (seconds, large, peak) = runs
        score.at_most("Reading 5,000 firms, 2,000 options and 30,000 records", seconds, 15, " s")
        score.at_most("  processor time against a tenth of that", large / small, GROWTH, " times")
        score.at_most("  peak memory", peak, MEGABYTES, " MB")
    return score.status


if __name__ == "__main__":
    sys.exit(main())
