"""What a reader must know before relying on an answer: which figures nobody has vouched for."""

from scm.formats.reading import count_assumed
from scm.model import Participant, SupplyChain
from scm.narrative.tables import ResultTable
from scm.text import counted, listing, shortened

MOST_REASONS, REASON_CHARACTERS = 3, 240


def unreviewed(chain: SupplyChain) -> list[Participant]:
    """Those who can affect the risk come first."""
    return sorted((p for p in chain.participants if p.review), key=lambda p: p.name not in chain.relevant)


def _doubtful(chain: SupplyChain) -> list[Participant]:
    """Figures that cannot reach a target are no reason to doubt an answer."""
    return [p for p in unreviewed(chain) if p.name in chain.relevant]


def assumed_text(chain: SupplyChain) -> str:
    """How many figures came from a default or a rating, and have not been reviewed since."""
    count = sum(count_assumed(p.review) for p in _doubtful(chain))
    return f"This rests on {counted(count, 'assumed figure')}." if count else ""


def review_text(chain: SupplyChain) -> str:
    names = [p.name for p in _doubtful(chain)]
    flagged = f"Figures of {listing(names, 12)} are placeholders or flagged for review." if names else ""
    return f"{assumed_text(chain)} {flagged}".strip()


def caveats(chain: SupplyChain) -> list[str]:
    """Who is flagged and why, short enough to stand beside an answer. Nothing if nobody is."""
    flagged = _doubtful(chain)
    reasons = [f"{p.name}: {shortened(p.review, REASON_CHARACTERS)}" for p in flagged[:MOST_REASONS]]
    if more := flagged[MOST_REASONS:]:
        reasons.append(f"Also {listing([p.name for p in more], 8)}.")
    return [review_text(chain), *reasons] if flagged else []


def review_table(chain: SupplyChain) -> ResultTable:
    rows = [[p.name, p.review, "yes" if p.name in chain.relevant else "no"] for p in unreviewed(chain)]
    path = f"Has a path to {'a' if chain.further_targets else 'the'} target"
    return ResultTable(["Participant", "To review", path], rows)
