"""`huizhou convert`: a plan in any format that we read, as a site."""

import argparse

from .base import DONE, Commands, add_command
from .inputs import declare_site, import_site, print_report
from .outputs import announce, check_plan_output, write_plan


def _run(arguments: argparse.Namespace) -> int:
    check_plan_output(arguments.output)
    imported = import_site(arguments)
    write_plan(imported.site, arguments.output)
    announce(arguments)
    print_report(imported, arguments)
    return DONE


def declare(commands: Commands) -> None:
    summary = "read a map, a drawing or a picture of a plan as a site file"
    declare_site(add_command(commands, "convert", summary, _run, "SITE.geojson"))
