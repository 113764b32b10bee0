# Reproduces Loh (2005): `./run snakemake`. docs/workflow.md lists the targets.

import os

from snakemake.utils import min_version

from paper_repro.locations import COMPENDIUM, NOTEBOOKS
from paper_repro.pipeline import plan, sweep
from paper_repro.pipeline.outcome import Outcome
from paper_repro.pipeline.sources import claim_sources, notebook_sources, sources, templates
from paper_repro.verify.config import to_settings
from paper_repro.verify.sections import SECTIONS

min_version("9.0")
plan.require_plain_interpreter_path()
# Snakemake limits BLAS to a job's threads, but knows nothing of Numba.
os.environ["NUMBA_NUM_THREADS"] = "1"


envvars:
    "NUMBA_NUM_THREADS",


SWEEP = sweep.Sweep.of(config)
CONFIG = plan.checked_config(SWEEP.others, workflow.workdir_init)
SETTINGS = to_settings(CONFIG)
ENVIRONMENT = str(COMPENDIUM / "environment.yml")
OUT = "outputs/latest"
KERNELS = f"{OUT}/kernels.compiled"
OUTCOME = Outcome(OUT)


include: "workflow/rules/simulation.smk"
include: "workflow/rules/notebooks.smk"
include: "workflow/rules/mutation.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/formal.smk"
include: "workflow/rules/sweep.smk"


# Snakemake remakes a missing file only if the target itself names it, so this names them all.
rule all:
    default_target: True
    input:
        rules.check.output,
        rules.site.output,
        rules.ledger.output,
        rules.assets.output,
        expand(rules.execute_notebook.output, notebook=plan.SECTION_OF),
        expand(rules.render_notebook.output, notebook=plan.SECTION_OF),


onsuccess:
    OUTCOME.remove_outdated_report()
    OUTCOME.print_summary()


onerror:
    OUTCOME.remove_outdated_report()
    OUTCOME.print_failures()
