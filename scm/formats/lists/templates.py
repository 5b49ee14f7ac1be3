"""Lists to fill in. Their figures are illustrative."""

from scm.formats.cells import delimited
from scm.formats.cells.excel import headings, write_sheets
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.columns import COLUMNS

TEMPLATE: list[list[object]] = [
    list(COLUMNS[:-1]),
    ["Quartz mine", "Glassworks East", "sand", 0.8, 0.06, 40],
    ["Quartz mine", "Glassworks West", "sand", 0.6, None, None],
    ["Glassworks East", "Vaccine plant", "vials", 0.9, 0.05, 110],
    ["Glassworks West", "Vaccine plant", "vials", 0.9, 0.08, 95],
    ["Stopper maker", "Vaccine plant", "stoppers", 0.7, 0.04, 55],
    ["Power grid", "Vaccine plant", None, 0.3, 0.02, None],
    ["Vaccine plant", None, None, None, 0.01, None],
]
IN_DAYS: dict[str, list[list[object]]] = {
    "Suppliers": [
        ["Supplier", "Supplies to", c.INPUT, c.SHARE, c.RATE, c.LENGTH, c.STOCK, c.OWN_STOCK, "Country"],
        ["Quartz mine", "Glassworks East", "sand", None, None, None, 30, None, "Norway"],
        ["Quartz mine", "Glassworks West", "sand", None, None, None, 14, None, "Norway"],
        ["Glassworks East", "Vaccine", "vials", "70%", "once in 5 years", 60, 20, None, "Poland"],
        ["Glassworks West", "Vaccine", "vials", "30%", "once in 10 years", 45, 20, None, "France"],
        ["Stopper maker", "Vaccine", "stoppers", None, "once in 10 years", 30, None, 10, "India"],
        ["Second mine", None, None, None, "once in 10 years", 60, None, None, "Brazil"],
    ],
    "Products": [["Product", "Loss a day (k€)"], ["Vaccine", 80]],
    "Outages": [
        ["Supplier", c.START, c.END],
        ["Quartz mine", "2016-02-10", "2016-05-20"],
        ["Quartz mine", "2022-09-01", "2022-11-15"],
    ],
    "Options": [
        [
            c.OPTION,
            c.KIND,
            c.APPLIES_TO,
            c.INPUT,
            "Supplier",
            c.DAYS,
            c.EFFECT,
            "One-off cost (k€)",
            "Yearly cost (k€)",
        ],
        ["Vial stock for 30 days", "Stock", "Vaccine", "vials", None, 30, None, 400, 30],
        ["Vial stock for 90 days", "Stock", "Vaccine", "vials", None, 90, None, 1100, 80],
        ["Qualify the second mine", "Second source", None, "sand", "Second mine", None, None, 500, 20],
        ["Standby furnace", "Shorter outages", "Glassworks East", None, None, None, "50%", 900, None],
        ["Fire protection", "Fewer outages", "Stopper maker", None, None, None, "40%", 150, 5],
    ],
}


def template(kind: str) -> bytes:
    """`kind` is "csv", "xlsx", or "days" for a whole workbook in days."""
    if kind == "csv":
        return delimited.write(TEMPLATE)
    sheets = IN_DAYS if kind == "days" else {"Suppliers": TEMPLATE}
    return write_sheets({name: [headings(*map(str, header)), *rows] for name, (header, *rows) in sheets.items()})
