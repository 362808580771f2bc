"""The report of one finding, as text and as a page."""

from matchcheck.reports.finding_page import finding_html
from matchcheck.reports.finding_words import finding_text
from matchcheck.reports.wording import claim_text

__all__ = ["claim_text", "finding_html", "finding_text"]
