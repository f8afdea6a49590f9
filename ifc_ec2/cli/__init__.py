"""The `ifc-ec2` command. Each command imports its work only when it runs, so that `--help` answers at once."""

import io
import sys
from pathlib import Path

import click
from click import argument, option

from ifc_ec2.cli.process import prepare_process, run_to_exit
from ifc_ec2.errors import InputError

UNUSABLE_INPUT = 2
PROGRAM_FAULT = 3
INTERRUPTED = 130

_PATH = click.Path(path_type=Path, readable=False)  # those who open it word the refusal
_model = argument("model", type=_PATH)
_config = option("--config", type=_PATH, metavar="FILE", help="Settings. Default: ifc-ec2.toml beside the model.")
_others = option(
    "--with",
    "others",
    type=_PATH,
    multiple=True,
    metavar="OTHER.ifc",
    help="Take rooms and partitions from this model as loads. May be repeated.",
)
_html = option("--html", type=_PATH, metavar="FILE", help="Also write the calculation as a printable page.")


def _show_version(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted:
        from importlib.metadata import distributions

        installed = next((each.version for each in distributions(name="ifc-ec2")), "(not installed)")
        click.echo(f"ifc-ec2 {installed}")
        context.exit()


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)  # click would say 1, which means that a member fails


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "terminal_width": 100, "max_content_width": 100},
    epilog="Exit status: 0 nothing fails, 1 something fails, 2 unusable input, 3 a fault of the program.",
)
@option("--version", is_flag=True, expose_value=False, callback=_show_version, help="Show the version and exit.")
def app() -> None:
    """Load takedown and Eurocode 2 design of a concrete building, straight from its IFC export."""


@app.command("check")
@argument("models", type=_PATH, nargs=-1, required=True, metavar="MODEL...")
@_config
@option("--out", type=_PATH, metavar="DIR", help="Where to write. Default: <model stem>-ec2.")
@option(
    "--formats",
    default="ifc,json,html",
    show_default=True,
    metavar="LIST",
    help="Any of ifc, json, html, xlsx, csv, junit, bcf, md, dxf, png; or none.",
)
@option(
    "--baseline",
    type=_PATH,
    metavar="RESULTS",
    help="An earlier results.json, or --out folder. Only new or worse failures count.",
)
@_others
@option("--strict", is_flag=True, help="Concrete that is not checked counts as failing.")
@option("--quiet", is_flag=True, help="Print no summary and no progress.")
def _check(
    models: tuple[Path, ...],
    config: Path | None,
    out: Path | None,
    formats: str,
    baseline: Path | None,
    others: tuple[Path, ...],
    strict: bool,
    quiet: bool,
) -> None:
    """Follow every load to the ground, design every member, write the results.

    Each MODEL is an .ifc or .ifczip file, or a folder of them.
    """
    from ifc_ec2.cli import check, jobs

    sys.exit(check.run(jobs.plan(list(models), config, out, formats, baseline, list(others), strict), quiet))


@app.command("explain")
@_model
@argument("element")
@_config
@_others
@_html
@option("--calc", type=_PATH, metavar="DIR", help="Write each of its calculations there, as a file for calc.")
def _explain(
    model: Path, element: str, config: Path | None, others: tuple[Path, ...], html: Path | None, calc: Path | None
) -> None:
    """Show where one element's load comes from, where it goes, and its calculation.

    MODEL is an .ifc or .ifczip file. ELEMENT is a GlobalId or a name.
    """
    from ifc_ec2.cli import explain

    explain.run(model, element, config, list(others), html, calc)


@app.command("init")
@_model
def _init(model: Path) -> None:
    """Write a commented ifc-ec2.toml beside the model, filled in with what it holds."""
    from ifc_ec2.cli import starters

    starters.write_settings(model)


@app.command("calc")
@argument("file", type=_PATH, metavar="FILE.toml")
@option("--json", "as_json", is_flag=True, help="Print JSON in place of the sheet.")
@_html
def _calc(file: Path, as_json: bool, html: Path | None) -> None:
    """Design or check one member, with no model.

    The file's key `check` names the calculation.
    """
    from ifc_ec2.cli import calc

    sys.exit(calc.run(file, as_json, html))


@app.command("sample")
@argument("name")
@option("--out", type=_PATH, metavar="DIR", help="Where to write. Default: a folder called NAME.")
def _sample(name: str, out: Path | None) -> None:
    """Write a sample building and its settings.

    NAME is hotel, tower, basement or grandstand.
    """
    from ifc_ec2.cli import starters

    starters.write_sample(name, out)


@app.command("view")
@_model
@_config
@_others
def _view(model: Path, config: Path | None, others: tuple[Path, ...]) -> None:
    """Show the results in 3D. Needs the `view` extra."""
    from ifc_ec2.cli import view

    view.run(model, config, list(others))


def command() -> None:
    """`main`, in a process of its own."""
    run_to_exit(main)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may have no Greek
    prepare_process()
    try:
        app(prog_name="ifc-ec2")
    except Exception as error:
        status, message = failure(error)
        print(message, file=sys.stderr)
        sys.exit(status)


def failure(error: BaseException) -> tuple[int, str]:
    """The exit status and the message for a run that gave no result."""
    if isinstance(error, InputError):
        return UNUSABLE_INPUT, "error: " + "".join(c if c.isprintable() else " " for c in str(error))
    import traceback

    trace = "".join(traceback.format_exception(error))
    return PROGRAM_FAULT, f"{trace}error: this is a fault of ifc-ec2, not of your input; please report it"
