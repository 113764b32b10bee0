from paper_repro.simulation.shards import Jobs

SHARDS = Jobs(SETTINGS, f"{OUT}/shards")
shard_files = SHARDS.files


rule shard:
    input:
        sources=module_sources("paper_repro.simulation.job"),
        library=sources("field"),
        kernels=KERNELS,
    output:
        f"{OUT}/shards/{SHARDS.folder}/{{shard}}.npz",
    log:
        f"{OUT}/logs/shards/{{shard}}.log",
    wildcard_constraints:
        shard=r"\d+",
    conda:
        ENVIRONMENT
    priority: 5
    threads: 1
    resources:
        mem_mb=lambda wildcards: SHARDS.shard(wildcards).mem_mb,
        runtime=lambda wildcards: SHARDS.shard(wildcards).minutes,
    params:
        python=python("paper_repro.simulation.job", 1),
        design=lambda wildcards: SHARDS.design,
    message:
        "Simulating shard {wildcards.shard}"
    shell:
        "{params.python} {params.design:q} {wildcards.shard} {output:q} 2>&1 | tee {log:q}"


# Not part of the default target: it repeats every simulation on 20 other seeds.
rule seeds:
    input:
        sources=sources("sections", "simulation", "field"),
        script=module_sources("paper_repro.pipeline.seeds"),
        kernels=KERNELS,
    output:
        f"{OUT}/seeds.txt",
    log:
        f"{OUT}/logs/seeds.log",
    conda:
        ENVIRONMENT
    threads: 8
    resources:
        mem_mb=lambda wildcards, threads: threads * SHARDS.largest_mem_mb,
        runtime=20 * SHARDS.total_minutes,
    params:
        python=python("paper_repro.pipeline.seeds", 1),
        design=lambda wildcards: SHARDS.design,
    message:
        "Checking the simulated claims on other seeds"
    shell:
        "{params.python} {params.design:q} --jobs {threads} 2>&1 | tee {log:q} {output:q}"
