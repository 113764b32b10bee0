wildcard_constraints:
    notebook="|".join(plan.SECTION_OF),


rule compile_kernels:
    input:
        sources("field"),
    output:
        touch(KERNELS),
    log:
        f"{OUT}/logs/compile_kernels.log",
    conda:
        ENVIRONMENT
    priority: 20
    resources:
        mem_mb=1000,
        runtime=10,
    message:
        "Compiling the kernels"
    script:
        "../scripts/compile_kernels.py"


rule execute_notebook:
    input:
        notebook=lambda wildcards: str(NOTEBOOKS / f"{wildcards.notebook}.ipynb"),
        sources=lambda wildcards: notebook_sources(plan.SECTION_OF[wildcards.notebook]),
        shards=lambda wildcards: (
            shard_files(plan.SECTION_OF[wildcards.notebook])
            if SECTIONS[plan.SECTION_OF[wildcards.notebook]].simulates
            else []
        ),
        one_point=SWEEP.refuse_lists,
        request=lambda wildcards: plan.notebook_request(wildcards.notebook, CONFIG, OUT),
        kernels=KERNELS,
    output:
        notebook=report(
            f"{OUT}/notebooks/{{notebook}}.ipynb",
            category="Notebooks",
            labels={"notebook": "{notebook}"},
        ),
        figures=report(
            directory(f"{OUT}/figures/{{notebook}}"),
            patterns=["{figure}.png"],
            category="Figures",
            labels={"notebook": "{notebook}", "figure": "{figure}"},
        ),
        section=f"{OUT}/sections/{{notebook}}.json",
    log:
        f"{OUT}/logs/{{notebook}}.execute.log",
        # Snakemake deletes a failed job's outputs but keeps its logs.
        draft=f"{OUT}/logs/{{notebook}}.ipynb",
    conda:
        ENVIRONMENT
    # Before the shards, which are short and fill the cores evenly at the end.
    priority: 7
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        parameters=lambda wildcards: plan.notebook_parameters(wildcards.notebook, CONFIG, OUT),
    message:
        "Executing {wildcards.notebook}.ipynb"
    script:
        "../scripts/execute_notebook.py"


rule assets:
    input:
        sources=sources("report"),
        templates=templates(),
    output:
        directory(f"{OUT}/assets"),
    log:
        f"{OUT}/logs/assets.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Copying the pages' assets"
    script:
        "../scripts/copy_assets.py"


rule render_notebook:
    input:
        notebook=rules.execute_notebook.output.notebook,
        sources=sources("report"),
        templates=templates(),
    output:
        f"{OUT}/notebooks/{{notebook}}.html",
    log:
        f"{OUT}/logs/{{notebook}}.render.log",
    localrule: True
    conda:
        ENVIRONMENT
    message:
        "Rendering {wildcards.notebook}.html"
    script:
        "../scripts/render_notebook.py"


# One target per notebook, such as `./run snakemake inverse --config n=20`.
for section, spec in SECTIONS.items():

    rule:
        name:
            section
        input:
            section=f"{OUT}/sections/{spec.notebook}.json",
            page=f"{OUT}/notebooks/{spec.notebook}.html",
            notebook=f"{OUT}/notebooks/{spec.notebook}.ipynb",
            figures=f"{OUT}/figures/{spec.notebook}",
            assets=rules.assets.output,
        log:
            f"{OUT}/logs/{spec.notebook}.check.log",
        localrule: True
        conda:
            ENVIRONMENT
        message:
            "Comparing with the reference"
        script:
            "../scripts/check_section.py"
