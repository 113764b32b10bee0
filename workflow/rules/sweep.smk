# `./run snakemake sweep --config 'theta=[0.5,1,2]' 'n=[10,40]'`

POINT = f"{sweep.FOLDER}/theta={{theta}}/n={{n}}"
EACH_POINT = {"theta": SWEEP.theta, "n": SWEEP.n, "notebook": sweep.NOTEBOOKS}


wildcard_constraints:
    theta=r"[\d.]+",
    n=r"\d+",


use rule execute_notebook as execute_at_point with:
    input:
        notebook=lambda wildcards: str(NOTEBOOKS / f"{wildcards.notebook}.ipynb"),
        sources=lambda wildcards: notebook_sources(plan.SECTION_OF[wildcards.notebook]),
        request=lambda wildcards: plan.notebook_request(
            wildcards.notebook, sweep.point_config(CONFIG, wildcards), sweep.point_folder(wildcards)
        ),
        # The kernels' cache changes no result, so remaking it reruns no point.
        kernels=ancient(KERNELS),
    output:
        notebook=f"{POINT}/notebooks/{{notebook}}.ipynb",
        figures=directory(f"{POINT}/figures/{{notebook}}"),
        section=f"{POINT}/sections/{{notebook}}.json",
    log:
        f"{POINT}/logs/{{notebook}}.execute.log",
        draft=f"{POINT}/logs/{{notebook}}.ipynb",
    params:
        parameters=lambda wildcards: plan.notebook_parameters(
            wildcards.notebook, sweep.point_config(CONFIG, wildcards), sweep.point_folder(wildcards)
        ),
    message:
        "Executing {wildcards.notebook}.ipynb at theta = {wildcards.theta}, n = {wildcards.n}"


rule values_at_point:
    input:
        sources("formulas", "paper", "oracle"),
    output:
        f"{POINT}/values.csv",
    log:
        f"{POINT}/logs/values.log",
    conda:
        ENVIRONMENT
    message:
        "Evaluating the formulas at theta = {wildcards.theta}, n = {wildcards.n}"
    script:
        "../scripts/evaluate_formulas.py"


rule good_sizes:
    input:
        sources("formulas", "paper", "oracle"),
    output:
        f"{sweep.FOLDER}/theta={{theta}}/good_sizes.csv",
    log:
        f"{sweep.FOLDER}/theta={{theta}}/good_sizes.log",
    conda:
        ENVIRONMENT
    message:
        "Finding from which n each expansion is good to 1% at theta = {wildcards.theta}"
    script:
        "../scripts/find_good_sizes.py"


rule sweep_page:
    input:
        points=expand(rules.values_at_point.output, theta=SWEEP.theta, n=SWEEP.n),
        good_sizes=expand(rules.good_sizes.output, theta=SWEEP.theta),
        sections=expand(rules.execute_at_point.output.section, **EACH_POINT),
        request=lambda wildcards: plan.request(
            sweep.FOLDER, "sweep", {"theta": SWEEP.theta, "n": SWEEP.n}
        ),
        sources=sources("report"),
        templates=templates(),
    output:
        page=f"{sweep.FOLDER}/index.html",
        table=report(f"{sweep.FOLDER}/comparison.csv", category="Sweep", labels={"file": "Values"}),
        figures=directory(f"{sweep.FOLDER}/figures"),
        failed=f"{sweep.FOLDER}/failed.txt",
    log:
        f"{sweep.FOLDER}/logs/page.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Writing the sweep's page"
    script:
        "../scripts/write_sweep.py"


# After the page, so that a failed check still leaves a page that shows it.
rule sweep:
    input:
        rules.sweep_page.output,
        expand(rules.execute_at_point.output, **EACH_POINT),
        page=rules.sweep_page.output.page,
        failed=rules.sweep_page.output.failed,
    log:
        f"{sweep.FOLDER}/logs/sweep.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Looking for failed checks"
    script:
        "../scripts/judge_sweep.py"
