MUTATION_SAMPLE = f"{OUT}/mutation/sample.json"
MUTATION_FULL = f"{OUT}/mutation/full.json"


rule mutation_sample:
    input:
        sources=sources("mutation", "sections", "paper"),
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
        python=python("paper_repro.mutation", 1),
        mutants=CONFIG["mutants"],
        seed=CONFIG["seed"],
    message:
        "Testing the checks on {params.mutants} mutants"
    shell:
        "{params.python} --sample {params.mutants} --seed {params.seed} --output {output:q}"
        " 2>&1 | tee {log:q}"


rule mutation_full:
    input:
        rules.mutation_sample.input,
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
        python=python("paper_repro.mutation", 1),
    message:
        "Testing the checks on every mutant"
    shell:
        "{params.python} --jobs {threads} --output {output:q} 2>&1 | tee {log:q}"


rule mutation:
    input:
        MUTATION_FULL,
    log:
        f"{OUT}/logs/mutation.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        python=python("paper_repro.mutation", 1),
    shell:
        "{params.python} --judge {input:q} 2>&1 | tee {log:q}"
