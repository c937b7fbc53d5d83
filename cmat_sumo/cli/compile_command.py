"""The `compile` command."""

import click

from cmat_sumo.cli.terminal import say


@click.command("compile")
def command() -> None:
    """Compile the control core, for faster runs with the same results.

    It needs a C compiler and the extra "fast". Run it again after an update.
    """
    from cmat_sumo.compiled.building import compile_into, hot_sources, next_build

    if not (build := next_build()).is_dir():
        say("Compiling. This takes a few minutes.")
        compile_into(build, hot_sources())
    say(f"Runs use the compiled core in {build}.")
