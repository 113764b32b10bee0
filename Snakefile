# Reproduces Loh (2005): `./run snakemake`. docs/workflow.md lists the targets.

from snakemake.utils import min_version

from paper_repro.verify.sections import SECTIONS
from paper_repro.verify.config import to_settings
from paper_repro.locations import COMPENDIUM, NOTEBOOKS
from paper_repro.pipeline import plan
from paper_repro.pipeline.closing import ClosingWords
from paper_repro.pipeline.dependencies import module_sources, notebook_sources, sources
from paper_repro.pipeline.plan import python
from paper_repro.pipeline.remote import quote_interpreter_in_jobs

min_version("9.0")
quote_interpreter_in_jobs()

CONFIG = plan.checked_config(config, workflow.workdir_init)
SETTINGS = to_settings(CONFIG)
ENVIRONMENT = str(COMPENDIUM / "environment.yml")
OUT = "outputs/latest"
KERNELS = f"{OUT}/kernels.compiled"
SUMMARY = f"{OUT}/summary.txt"
CLOSING = ClosingWords(OUT)


rule all:
    input:
        SUMMARY,


include: "workflow/rules/simulation.smk"
include: "workflow/rules/notebooks.smk"
include: "workflow/rules/mutation.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/formal.smk"


onsuccess:
    CLOSING.print_summary()


onerror:
    CLOSING.remove_outdated_report()
    CLOSING.print_failures()
