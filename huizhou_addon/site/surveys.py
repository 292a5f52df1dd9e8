"""The mark on a site that came from a real plan, which layout should leave as it was surveyed."""

from dataclasses import replace

from .model import Site

SURVEY = "huizhou_survey"  # a top-level member of the site file


def is_survey(site: Site) -> bool:
    return site.extra.get(SURVEY) is True


def as_survey(site: Site) -> Site:
    return replace(site, extra={**site.extra, SURVEY: True})
