MUTATION_SAMPLE = f"{OUT}/mutation/sample.json"
MUTATION_FULL = f"{OUT}/mutation/full.json"
SELECTION = {"sample": CONFIG["mutants"], "seed": CONFIG["seed"]}


rule mutation_sample:
    input:
        sources=claim_sources("mutation", "sections"),
        request=lambda wildcards: plan.request(OUT, "mutation_sample", SELECTION),
        kernels=KERNELS,
    output:
        MUTATION_SAMPLE,
    log:
        f"{OUT}/logs/mutation_sample.log",
    conda:
        ENVIRONMENT
    priority: 10
    resources:
        mem_mb=2000,
        runtime=60,
    params:
        selection=SELECTION,
    message:
        "Testing the checks on {params.selection[sample]} mutants"
    script:
        "../scripts/try_mutants.py"


rule mutation_full:
    input:
        sources=claim_sources("mutation", "sections"),
        kernels=KERNELS,
    output:
        MUTATION_FULL,
    log:
        f"{OUT}/logs/mutation_full.log",
    conda:
        ENVIRONMENT
    threads: 8
    resources:
        mem_mb=4000,
        runtime=120,
    params:
        selection={},
    message:
        "Testing the checks on every mutant"
    script:
        "../scripts/try_mutants.py"


rule mutation:
    input:
        MUTATION_FULL,
    log:
        f"{OUT}/logs/mutation.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../scripts/judge_mutants.py"
