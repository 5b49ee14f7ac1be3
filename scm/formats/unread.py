"""Formats that are not read, and what to save each as."""

from pathlib import PurePath

VIA_GENIE = "Open it in GeNIe, and save it as .xdsl."
AS_LINKS = "Export its links as .csv, with one row for each supplier and customer."
AS_TABLE = "Save it as .xlsx or .csv."
_FORMATS = (
    ("net hugin", "a Hugin network", f"{VIA_GENIE} If it is a Pajek graph, export its links as .csv."),
    ("hkb oobn", "a Hugin network", "Save it from Hugin as .net, open that in GeNIe, and save it as .xdsl."),
    ("dne dnet", "a Netica network", VIA_GENIE),
    ("neta", "a Netica network", "Save it from Netica as .dne, open that in GeNIe, and save it as .xdsl."),
    ("dsl dsc erg", "a Bayesian network in an older format", VIA_GENIE),
    ("xmlbif bifxml xbn uai", "a Bayesian network", "Save it as .bif or .xdsl, which pgmpy can do."),
    ("cmp cmpx xbl bayes pgmx", "another program's Bayesian network", "Export it as .bif or .xdsl."),
    ("graphml", "a GraphML graph", f"{AS_LINKS} Gephi can do that."),
    ("gexf gml gephi dot gv cys", "a graph", AS_LINKS),
    ("xlsb", "a binary Excel workbook", AS_TABLE),
    ("numbers", "a Numbers spreadsheet", "Export it from Numbers as Excel or CSV."),
    ("gsheet", "a link to a Google sheet", "Download the sheet as .xlsx or .csv."),
    ("fods xlt xltx xltm", "a spreadsheet", AS_TABLE),
    ("parquet feather dta sav rds rdata", "a data file", "Save its table as .csv."),
    ("mdb accdb sqlite db", "a database", "Export its tables of firms and of links as .csv."),
    ("pdf doc docx odt ppt pptx", "a document", "Copy its table into a spreadsheet, and save that as .xlsx or .csv."),
    ("zip gz 7z rar tar", "an archive", "Unpack it, and open the files in it."),
    ("xml", "an XML file", "Save a table as .xlsx or .csv, and a Bayesian network as .bif or .xdsl."),
)
UNREAD = {kind: (what, remedy) for kinds, what, remedy in _FORMATS for kind in kinds.split()}


def advice(file_name: str) -> str | None:
    """A whole message for a file of a known format that is not read, and None for any other."""
    if found := UNREAD.get(PurePath(file_name).suffix.lower().removeprefix(".")):
        return f'"{file_name}" is {found[0]}, which Ripple Planner does not read. {found[1]}'
    return None
