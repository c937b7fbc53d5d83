"""Arguments in, text out. Each command imports what it needs when it runs, to keep --help fast."""

from typing import Any

import click

from cmat_sumo.cli import (
    batch_command,
    compare_command,
    examples_command,
    graph_command,
    plan_command,
    run_command,
)
from cmat_sumo.cli.terminal import Exit, complain
from cmat_sumo.errors import CmatError, InputError


class _Commands(click.Group):
    """Turns expected errors into a few lines and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except CmatError as error:
            complain(f"Error: {error}")
            is_input = isinstance(error, InputError) or isinstance(error.__cause__, InputError)
            ctx.exit(Exit.BAD_INPUT if is_input else Exit.FAILED)
        except KeyboardInterrupt:
            complain("Interrupted.")
            ctx.exit(Exit.FAILED)
        except BrokenPipeError:
            raise
        except OSError as error:
            complain(f"Error: {error}")
            ctx.exit(Exit.FAILED)


@click.group(
    cls=_Commands,
    commands=[
        run_command.command,
        graph_command.command,
        plan_command.command,
        compare_command.command,
        batch_command.command,
        examples_command.command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="cmat_sumo", prog_name="cmat-sumo")
def main() -> None:
    """Signal-free junction control for SUMO by cyclic platoon modulation (CMAT).

    Exit status: 0 done, 2 bad input, 3 the audit found a safety violation, 1 anything else.
    """
