import pytest

from scm.errors import InputError
from tests.formats.books import HEADER, ROWS, costs_of, filled, list_book, model_book, noted, opened, risk_of

# How to make each kind of file, and where it has the heading of the costs, two costs, and the same for impacts.
KINDS = {
    "list": (list_book, ("List", "F1", "F2", "F3"), ("List", "D1", "D2", "D3")),
    "model": (model_book, ("States", "D1", "D2", "D4"), ("Links", "E1", "E2", "E3")),
}


def priced(kind, *entries):
    make, (sheet, *places), _ = KINDS[kind]
    return opened(filled(make(), sheet, **dict(zip(places, entries, strict=True))))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("heading", "entry"),
    [
        *(("Impact", (0.5, code)) for code in ('0.0"%"', r"0.0\%", '0.0" %"', "0.0[$%-409]", 'General"%"')),
        ("Impact (%)", (0.5, '0.0"%"')),
        ("Impact (%)", (0.5, "0.0_%")),
        ("Impact (%)", (0.005, "0.0%")),
        ("Impact", (0.005, "0.0_%")),
        ("Impact", (0.005, '[>1]0"%";0.0%')),
        ("Impact", (5, '0"‰"')),
        ("Impact, in per cent", 0.5),
        ("Impact (0-100)", 0.5),
        ("Impact (per 1,000)", 5),
        ("Impact (0 to 1, or %)", 0.005),
    ],
)
def test_half_a_percent_however_it_is_shown(kind, heading, entry):
    make, _, (sheet, top, first, second) = KINDS[kind]
    found = opened(filled(make(), sheet, **{top: heading, first: entry, second: "100%"}))
    assert risk_of(found) == pytest.approx(1 - (1 - 0.005 * 0.1) * 0.8)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("heading", "label"),
    {
        **{"Cost (£k)": "£k", "Cost k€": "k€", "Cost €": "€", "Cost [TEUR]": "TEUR", "Cost ($m)": "$m"},
        **{"Cost in EUR million": "million EUR", "Cost (Mio. €)": "million €", "cost_usd": "usd"},
        **{"Cost, $000": "thousand $", "Cost (£'000s)": "thousand £", "Cost (x 1,000 €)": "thousand €"},
        **{"Cost (thousands of euros)": "thousand euros", "Cost (millions)": "million", "Cost (10⁶ ¥)": "million ¥"},
        **{"Cost (estimated)": "", "Cost (2024 €)": "€", "Cost (€ per year)": "€", "Cost (€/t)": "€", "Cost (b)": ""},
    }.items(),
)
def test_a_heading_gives_the_unit(kind, heading, label):
    found = priced(kind, heading, 40, 70)
    assert (costs_of(found), found.notes) == (([40, 70], label), ())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("entries", "costs", "label", "note"),
    [
        (["Cost", (40, "[$€-2] #,##0"), "70 EUR"], [40, 70], "€", None),
        (["Cost", (40, '_-"£"* #,##0_-;\\-"£"* #,##0_-'), 70], [40, 70], "£", None),
        (["Cost", (40, "#,##0_€"), (70, "[$-407]0")], [40, 70], "", None),
        (["Cost (thousand €)", "€40", (70, '0 "€"')], [40, 70], "thousand €", None),
        (["Cost ('000)", "€40", 70], [40, 70], "thousand €", None),
        (["Cost", (40, '0 "k€"'), (70, r"0\ \k\€")], [40, 70], "k€", None),
        (["Cost", (40_000, '#,##0,"k€"'), (7e6, '0.0,,"M€"')], [40_000, 7e6], "€", None),
        (["Cost", (40_000, "#,##0,"), 70], [40_000, 70], "", "read in full"),
        (["Cost (k€)", (40_000, "#,##0,"), 70], [40, 70], "k€", "as its format shows it"),
        (["Cost (k€)", "1.1 M€", 70], [1100, 70], "k€", "converted from M€ to k€"),
        (["Cost", "40 k€", 70], [40, 70], "k€", "has no unit"),
        (["Cost (hundreds of €)", 40, 70], [40, 70], "€", "not clear"),
    ],
)
def test_costs_come_out_in_one_unit(kind, entries, costs, label, note):
    found = priced(kind, *entries)
    assert costs_of(found) == (costs, label)
    assert noted(found, note) if note else not found.notes


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("entries", "message"),
    [
        (["Cost", (40, "[$€-2] 0"), (70, "[$¥-411]0")], "in ¥, but other costs are in €"),
        (["Cost", (40, "[$$-409]0"), (70, "[$$-1009]0")], "in CAD, but other costs are in USD"),
        (["Cost", "£40", (70, "0 [$lei-418]")], "in lei, but other costs are in £"),
        (["Cost in USD", 40, (70, '"€"0')], "in €, but other costs are in USD"),
        (["Cost", (40, "0%"), 70], "shown as a percentage"),
    ],
)
def test_costs_that_cannot_be_added_are_refused(kind, entries, message):
    with pytest.raises(InputError, match=message):
        priced(kind, *entries)


@pytest.mark.parametrize(
    ("cells", "message"),
    [({"D2": (40, '"$"0')}, r"in \$, but other costs are in k€"), ({"D1": "Cost (M€)"}, "M€, but the model in k€")],
)
def test_a_workbooks_costs_must_be_in_its_currency(cells, message):
    with pytest.raises(InputError, match=message):
        opened(filled(filled(model_book(), "Model", B5="k€"), "States", **cells))


@pytest.mark.parametrize(
    ("title", "is_unit"),
    [
        ("All costs in £k", True),
        ("Figures in thousands", True),
        ("Paper mill, plan B in 2026", False),
        ("For 200 k€", False),
    ],
)
def test_a_unit_in_a_title_is_pointed_out(title, is_unit):
    assert noted(opened(list_book(List=[[title], HEADER, *ROWS])), title) == is_unit
