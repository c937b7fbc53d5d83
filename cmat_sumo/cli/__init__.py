"""Arguments in, text out. Each command imports what it needs when it runs, to keep --help fast."""

from typing import Any

import click

from cmat_sumo.cli.batch import batch_command
from cmat_sumo.cli.compare import compare_command
from cmat_sumo.cli.examples import examples_command
from cmat_sumo.cli.graph import graph_command
from cmat_sumo.cli.plan import plan_command
from cmat_sumo.cli.run import run_command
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
        run_command,
        graph_command,
        plan_command,
        compare_command,
        batch_command,
        examples_command,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="cmat_sumo", prog_name="cmat-sumo")
def main() -> None:
    """Signal-free junction control for SUMO by cyclic platoon modulation (CMAT).

    Exit status: 0 done, 2 bad input, 3 the audit found a safety violation, 1 anything else.
    """
